#include "image/filters/sample.h"
#include "image/morphology/distribution.h"
#include "image/render/ray_caster.h"
#include "image/render/reduction.h"
#include "image/survey/statistics.h"
#include "jobs/jobs.h"

namespace tomomech {

StatisticsJob::Result run(const StatisticsJob& job) {
  const Volume volume = Volume::open(job.volume);
  const Statistics found = measure(volume, RunLengthMask(volume.size(), job.outline));
  return {.min = found.minimum,
          .max = found.maximum,
          .mean = found.mean,
          .notFinite = found.notFinite,
          .wholeNumbers = found.wholeNumbers,
          .histogram = {.firstEdge = found.firstEdge, .binWidth = found.binWidth, .counts = found.counts}};
}

void run(const SampleJob& job) {
  sample(Volume::open(job.volume), readRegion(job.region), job.output, job.wrap.value_or(false));
}

void run(const ReduceJob& job) { reduceValues(Volume::open(job.volume), readRegion(job.region), job.by, job.output); }

void run(const ReduceClassesJob& job) {
  reduceClasses(Volume::open(job.classes), job.shown, readRegion(job.region), job.output);
}

void run(const SamplePlaneJob& job) {
  const auto& [origin, across, down, width, height] = job.plane;
  samplePlane(Volume::open(job.volume), {origin, across, down, width, height}, job.interpolates, job.output);
}

void run(const SampleOutlineJob& job) {
  sampleMask(RunLengthMask(job.size, job.outline), job.size, readRegion(job.region), job.output);
}

void run(const MapSampleJob& job) {
  const protocol::StoredMap& map = job.map;
  const Volume volume = Volume::open(map.volume);
  Extent voxels = volume.size();
  for (Index& length : voxels) length *= map.edge.value_or(1);
  const std::optional<Volume> table = openIfGiven(map.table);
  const double* const column = table ? table->values<double>() + map.column.value() * table->size()[0] : nullptr;
  sampleMap(volume, map.voxels.value_or(voxels), column, readRegion(job.region), job.output);
}

FacesJob::Result run(const FacesJob& job) {
  FacesJob::Result result{};
  std::ranges::transform(compareFaces(Volume::open(job.classes)), result.begin(), [](const Mismatch& found) {
    return protocol::FacesResult{.faces = found.faces, .neighbours = found.neighbours};
  });
  return result;
}

void run(const RenderJob& job) {
  Scene scene{job.spacing, job.right,    job.up,       job.forward, job.pixelSize, job.width, job.height,
              job.cutAway, job.range[0], job.range[1], {}};
  for (const Spacing& colour : job.colours) {
    std::ranges::transform(colour, scene.colours.emplace_back().begin(),
                           [](double channel) { return static_cast<std::uint8_t>(channel); });
  }
  castRays(Volume::open(job.volume), scene, job.output);
}

}  // namespace tomomech
