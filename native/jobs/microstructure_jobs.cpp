#include "jobs/plain_cells.h"
#include "image/morphology/fabric.h"
#include "models/mean_field/spectrum.h"

namespace tomomech {

Json microstructureJob(const Json& job) {
  Json phases = Json::array();
  for (const Fabric& fabric : measureFabrics(Volume::open(job.at("classes")), job.at("count"), job.at("spacing"))) {
    phases.push_back({{"crossings", fabric.crossings},
                      {"voxels", fabric.voxels},
                      {"pieces", fabric.pieces},
                      {"largest", fabric.largest},
                      {"spans", fabric.spans},
                      {"elongation", fabric.elongation}});
  }
  return {{"steps", kInterceptSteps}, {"phases", phases}};
}

Json spectrumJob(const Json& job) {
  const Spectrum spectrum = measureSpectrum(readPlainCells(job.at("grid")), job.at("phases"));
  Json groups = Json::array();
  for (const auto& [normal, weights] : spectrum.groups) groups.push_back({{"normal", normal}, {"weights", weights}});
  return {{"fractions", spectrum.fractions}, {"groups", groups}};
}

}  // namespace tomomech
