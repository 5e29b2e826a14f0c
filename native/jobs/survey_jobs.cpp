#include "image/filters/outliers.h"
#include "image/survey/edge_fit.h"
#include "image/survey/samples.h"
#include "io/table.h"
#include "jobs/jobs.h"

namespace tomomech {
namespace {

Index writeSamples(const std::vector<GreySample>& samples, const std::string& path) {
  writeTable(path, samples, [](const GreySample& own) {
    const auto place = [&](int axis) { return static_cast<double>(own.voxel[axis]); };
    return std::array{place(0),  place(1),        place(2),         own.raw,        own.smooth,    own.roughness,
                      own.slope, own.aroundLeast, own.aroundMedian, own.aroundMost, own.aroundMean};
  });
  return std::ssize(samples);
}

Measured readMeasured(const protocol::Sampling& job, const Greys& greys) {
  return {greys, job.padding ? std::optional(job.padding->value_or(NAN)) : std::nullopt};
}

}  // namespace

PaddingJob::Result run(const PaddingJob& job) {
  const Volume volume = Volume::open(job.volume);
  const Greys greys(volume);
  const std::optional<Padding> padding = findPadding(greys);
  const Steps steps = measureSteps(greys, {greys, padding ? std::optional(padding->value) : std::nullopt});
  const Steps allSteps = measureSteps(greys, {greys, std::nullopt});
  PaddingJob::Result result{.measured = describeBox(findMeasuredBox(greys)),
                            .steps = {.level = std::min(steps.level, allSteps.level), .ramps = allSteps.ramps}};
  if (padding) result.padding = {.value = padding->value, .share = padding->share, .beside = padding->beside};
  return result;
}

GreySamplesJob::Result run(const GreySamplesJob& job) {
  const Volume volume = Volume::open(job.volume);
  const Greys greys(volume);
  return {.count = writeSamples(sampleGreys(greys, readMeasured(job, greys), job.count), job.output)};
}

SpotsJob::Result run(const SpotsJob& job) {
  const Volume volume = Volume::open(job.volume);
  return {.count = writeSamples(findSpots(volume, readMeasured(job, Greys(volume)), job.floor, job.count), job.output)};
}

OutliersJob::Result run(const OutliersJob& job) {
  return {.count = mendOutliers(Volume::open(job.volume), job.step, nullptr)};
}

FitClippedJob::Result run(const FitClippedJob& job) {
  const Volume volume = Volume::open(job.volume);
  return {.bright = fitClippedLevel(Greys(volume), job.centres, {job.dark, job.bright, job.blur})};
}

FitEdgesJob::Result run(const FitEdgesJob& job) {
  const Volume volume = Volume::open(job.volume);
  const std::optional<BitVolume> within =
      job.outline ? std::optional(RunLengthMask(volume.size(), job.outline).bits()) : std::nullopt;
  const EdgeFit fit =
      fitEdges(Greys(volume), job.centres, {job.dark, job.bright, job.blur}, job.noise, pointerTo(within));
  return {.dark = fit.model.dark,
          .bright = fit.model.bright,
          .blur = fit.model.blur,
          .correction = fit.correction,
          .residual = fit.residual};
}

}  // namespace tomomech
