#include "io/narrow_values.h"
#include "image/simulation/phantom.h"
#include "image/masks/pieces.h"
#include "image/render/ray_caster.h"
#include "image/filters/sample.h"
#include "image/simulation/scanner.h"
#include "image/segmentation/segment.h"
#include "image/survey/statistics.h"
#include "jobs/jobs.h"

namespace tomomech {
namespace {

Scanner readScanner(const Json& job) {
  const Json& scanner = job.at("scanner");
  return {scanner.at("attenuation"), scanner.at("photons"), scanner.at("blur"), job.at("seed")};
}

}  // namespace

Json statisticsJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  const Statistics found = measure(volume, readOutline(job, volume.size()));
  return {{"min", found.minimum},
          {"max", found.maximum},
          {"mean", found.mean},
          {"notFinite", found.notFinite},
          {"wholeNumbers", found.wholeNumbers},
          {"histogram", {{"firstEdge", found.firstEdge}, {"binWidth", found.binWidth}, {"counts", found.counts}}}};
}

Json sampleJob(const Json& job) {
  sample(Volume::open(job.at("volume")), readRegion(job.at("region")), job.at("output"), job.value("wrap", false));
  return Json::object();
}

Json segmentJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  std::vector<double> labels;
  std::vector<double> thresholds;
  if (job.contains("thresholds")) {
    job.at("thresholds").get_to(thresholds);
    for (std::size_t label = 0; label <= thresholds.size(); ++label) labels.push_back(static_cast<double>(label));
  } else {
    labels = storedLabels(volume);
    thresholds.assign(labels.begin(), labels.end() - 1);
  }
  return {{"labels", labels}, {"counts", classify(volume, thresholds, job.at("output"))}};
}

Json simulateJob(const Json& job) {
  Phantom phantom{job.at("size"), job.at("background"), {}, job.at("blur"), job.at("noise"), job.at("seed")};
  for (const Json& shape : job.at("shapes")) {
    phantom.shapes.push_back(
        {shape.at("start"), shape.at("end"), shape.at("radius"), shape.at("grey"), shape.value("flat", false)});
  }
  std::vector<double> greys = paintPhantom(phantom);
  if (job.contains("scanner")) {
    projectAndReconstruct(greys, phantom.size, readScanner(job), job.at("output"));
  } else {
    recordScan(phantom, greys, job.at("output"));
  }
  return Json::object();
}

Json scanDensitiesJob(const Json& job) {
  const Volume volume = Volume::open(job.at("volume"));
  const auto densities = volume.withValues(
      [&](const auto* values) { return std::vector<double>(values, values + pointCount(volume.size())); });
  projectAndReconstruct(densities, volume.size(), readScanner(job), job.at("output"));
  return Json::object();
}

Json renderJob(const Json& job) {
  const Scene scene{job.at("spacing"),     job.at("right"),       job.at("up"),     job.at("forward"),
                    job.at("pixelSize"),   job.at("width"),       job.at("height"), job.at("cutAway"),
                    job.at("range").at(0), job.at("range").at(1), job.at("colours")};
  castRays(Volume::open(job.at("volume")), scene, job.at("output"));
  return Json::object();
}

Json loadPathsJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  const std::vector<int> materialOfClass = job.at("materialOfClass");
  const int largest = *std::max_element(materialOfClass.begin(), materialOfClass.end());
  Volume materials = Volume::createIndexed(job.at("output"), classes.size(), largest + 1);
  translate(classes, materialOfClass, materials);
  const Pieces pieces = removeLoosePieces(materials, readBoundary(job));
  return {{"spanning", pieces.spanning},
          {"loose", pieces.loose},
          {"looseVoxels", pieces.looseVoxels},
          {"windings", pieces.windings}};
}

}  // namespace tomomech
