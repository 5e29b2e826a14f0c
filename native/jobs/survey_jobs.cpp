#include "image/filters/outliers.h"
#include "jobs/jobs.h"
#include "image/survey/edge_fit.h"
#include "image/survey/samples.h"

namespace tomomech {
namespace {

/// A table without rows gets one of zeros.
Json writeSamples(const std::vector<GreySample>& samples, const std::string& path) {
  constexpr Index kColumns = 11;
  const Index rows = std::ssize(samples);
  Volume table = Volume::create(path, {std::max<Index>(1, rows), kColumns, 1}, VoxelType::float64);
  for (Index row = 0; row < rows; ++row) {
    const GreySample& own = samples[row];
    const auto place = [&](int axis) { return static_cast<double>(own.voxel[axis]); };
    const std::array<double, kColumns> cells = {place(0),         place(1),       place(2),      own.raw,
                                                own.smooth,       own.roughness,  own.slope,     own.aroundLeast,
                                                own.aroundMedian, own.aroundMost, own.aroundMean};
    for (Index column = 0; column < kColumns; ++column) table.writable<double>()[column * rows + row] = cells[column];
  }
  return {{"count", rows}};
}

Measured readMeasured(const Json& job, const Greys& greys) {
  return {greys, job.contains("padding") ? std::optional(readPaddingValue(job.at("padding"))) : std::nullopt};
}

}  // namespace

Json paddingJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  const Greys greys(volume);
  const std::optional<Padding> padding = findPadding(greys);
  const Steps steps = measureSteps(greys, {greys, padding ? std::optional(padding->value) : std::nullopt});
  const Steps allSteps = measureSteps(greys, {greys, std::nullopt});
  Json result = {{"measured", writeBox(findMeasuredBox(greys))},
                 {"steps", {{"level", std::min(steps.level, allSteps.level)}, {"ramps", allSteps.ramps}}}};
  if (padding) result["padding"] = {{"value", padding->value}, {"share", padding->share}, {"beside", padding->beside}};
  return result;
}

Json greySamplesJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  const Greys greys(volume);
  return writeSamples(sampleGreys(greys, readMeasured(job, greys), job.at("count")), job.at("output"));
}

Json spotsJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  return writeSamples(findSpots(volume, readMeasured(job, Greys(volume)), job.at("floor"), job.at("count")),
                      job.at("output"));
}

Json outliersJob(const Json& job) {
  return {{"count", mendOutliers(Volume::open(job.at("volume")), job.at("step"), nullptr)}};
}

Json fitClippedJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  return {{"bright",
           fitClippedLevel(Greys(volume), job.at("centres"), {job.at("dark"), job.at("bright"), job.at("blur")})}};
}

Json fitEdgesJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  const std::optional<BitVolume> within =
      job.contains("outline") ? std::optional(readOutline(job, volume.size()).bits()) : std::nullopt;
  const EdgeFit fit = fitEdges(Greys(volume), job.at("centres"), {job.at("dark"), job.at("bright"), job.at("blur")},
                               job.at("noise"), within ? &*within : nullptr);
  return {{"dark", fit.model.dark},
          {"bright", fit.model.bright},
          {"blur", fit.model.blur},
          {"correction", fit.correction},
          {"residual", fit.residual}};
}

}  // namespace tomomech
