#include "image/filters/artefacts.h"
#include "image/filters/geometry.h"
#include "image/filters/outliers.h"
#include "image/filters/smoothing.h"
#include "image/survey/padding.h"
#include "jobs/jobs.h"

namespace tomomech {

void run(const FilterJob& job) {
  const Volume input = Volume::open(job.volume);
  Volume output = Volume::create(job.output, job.size.value_or(input.size()), input.type());
  Progress progress(output.size()[2], advanceOf(job));
  std::visit(
      Overloaded{
          [&](const protocol::FilterGaussian& filter) { gaussian(input, filter.sigma, output, progress); },
          [&](const protocol::FilterMedian& filter) { median(input, filter.radius, output, progress); },
          [&](const protocol::FilterNonLocalMeans& filter) {
            nonLocalMeans(input, filter.search, estimateNoise(input), filter.strength, output, progress);
          },
          [&](const protocol::FilterBin& filter) {
            (filter.kind == protocol::FilterBinKind::bin ? bin : binByMajority)(input, filter.factor, output, progress);
          },
          [&](const protocol::FilterRemap& filter) {
            remap(input, {filter.matrix, filter.offset, filter.nearest, static_cast<float>(filter.fill)}, output,
                  progress);
          },
          [&](const protocol::FilterFlatten& filter) { flatten(input, fitCupping(input, filter.threshold), output); },
          [&](const protocol::FilterRings& filter) {
            removeRings(input, filter.centre, filter.width, output, progress);
          },
          [&](const protocol::FilterPadding& filter) {
            fillPadding(input, filter.value.value_or(NAN), filter.fill, output);
          },
          [&](const protocol::FilterOutliers& filter) { mendOutliers(input, filter.step, &output); },
          [&](const protocol::FilterInvert& filter) { invert(input, static_cast<float>(filter.sum), output); }},
      job.filter.form);
}

InspectJob::Result run(const InspectJob& job) {
  const Volume volume = Volume::open(job.volume);
  const Cupping cupping = fitCupping(volume, job.threshold);
  return {.noise = estimateNoise(volume), .cupping = cupping.depth(), .bulk = cupping.bulk};
}

}  // namespace tomomech
