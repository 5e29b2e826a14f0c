#include "image/filters/artefacts.h"
#include "image/filters/geometry.h"
#include "image/filters/outliers.h"
#include "image/filters/smoothing.h"
#include "jobs/jobs.h"
#include "image/survey/padding.h"

namespace tomomech {

Json filterJob(const Json& job) {
  const Volume input = Volume::open(job.at("volume"));
  const Json& filter = job.at("filter");
  const std::string kind = filter.at("kind");
  Volume output = Volume::create(job.at("output"), job.value("size", input.size()), input.type());
  Progress progress(output.size()[2], emitFraction);
  if (kind == "gaussian") {
    gaussian(input, filter.at("sigma"), output, progress);
  } else if (kind == "median") {
    median(input, filter.at("radius"), output, progress);
  } else if (kind == "non-local-means") {
    nonLocalMeans(input, filter.at("search"), estimateNoise(input), filter.at("strength"), output, progress);
  } else if (kind == "bin") {
    bin(input, filter.at("factor"), output, progress);
  } else if (kind == "remap") {
    remap(input, {filter.at("matrix"), filter.at("offset"), filter.at("nearest"), filter.at("fill")}, output, progress);
  } else if (kind == "flatten") {
    flatten(input, fitCupping(input, filter.at("threshold")), output);
  } else if (kind == "rings") {
    removeRings(input, filter.at("centre"), filter.at("width"), output, progress);
  } else if (kind == "majority") {
    binByMajority(input, filter.at("factor"), output, progress);
  } else if (kind == "padding") {
    fillPadding(input, readPaddingValue(filter.at("value")), filter.at("fill"), output);
  } else if (kind == "outliers") {
    mendOutliers(input, filter.at("step"), &output);
  } else if (kind == "invert") {
    const float sum = filter.at("sum");
    transformRows(input, output, [sum](std::vector<float>& values, Index, Index) {
      for (float& value : values) value = sum - value;
    });
  } else {
    throw std::invalid_argument("unknown filter " + kind);
  }
  return Json::object();
}

Json inspectJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  const Cupping cupping = fitCupping(volume, job.at("threshold"));
  return {{"noise", estimateNoise(volume)}, {"cupping", cupping.depth()}, {"bulk", cupping.bulk}};
}

}  // namespace tomomech
