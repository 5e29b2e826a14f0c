#include "image/morphology/fabric.h"
#include "jobs/follow_fast_path.h"
#include "jobs/read_design.h"
#include "jobs/read_grid.h"
#include "jobs/read_law.h"
#include "models/mean_field/coated_tfa.h"
#include "models/mean_field/porous_cyclic.h"
#include "models/mean_field/second_order.h"
#include "models/mean_field/spectrum.h"

namespace tomomech {
namespace {

std::vector<MeanFieldPhase> readPhases(const MeanFieldJob& job) {
  std::vector<MeanFieldPhase> phases;
  phases.reserve(job.phases.size());
  for (const auto& [law, fraction, shape] : job.phases) {
    phases.push_back({law ? readLaw<6>(*law) : nullptr,
                      law ? flowOf(*law) : std::nullopt,
                      fraction,
                      {readRows(shape.axes).transpose(), readPoint(shape.radii)}});
  }
  return phases;
}

protocol::FollowedPath follow(const MeanFieldJob& job, const protocol::MeanFieldModelMoriTanaka& model) {
  return followFastPath(*makeMoriTanaka(readPhases(job), model.additive), job, {});
}

protocol::FollowedPath follow(const MeanFieldJob& job, const protocol::MeanFieldModelCoatedTfa& model) {
  std::vector<MeanFieldPhase> phases = readPhases(job);
  const protocol::Coating& given = model.coating;
  const Coating coating{given.fibreShare, given.normal, given.transverseShear, given.axialShear};
  return followFastPath(*makeCoatedTfa(std::move(phases.at(0)), phases.at(1), coating), job, {});
}

protocol::FollowedPath follow(const MeanFieldJob& job, const protocol::MeanFieldModelPorousCyclic& /*model*/) {
  const std::vector<MeanFieldPhase> phases = readPhases(job);
  const MeanFieldPhase& solid = phases.at(0);
  PorousCyclic model(solid.law->elasticPart(), solid.flow.value(), phases.at(1).fraction, phases.at(1).shape);
  return followFastPath(model, job, [&](int /*number*/, protocol::FastStep& step) {
    const auto [axes, radii] = model.pore();
    step.porosity = model.porosity();
    step.pore = {.radii = describePoint(radii / radii[2]),
                 .axes = {describePoint(axes.col(0)), describePoint(axes.col(1)), describePoint(axes.col(2))}};
  });
}

protocol::FollowedPath follow(const MeanFieldJob& job, const protocol::MeanFieldModelSecondOrder& model) {
  std::vector<HyperelasticPhase> phases;
  phases.reserve(job.phases.size());
  for (const auto& given : job.phases) phases.push_back({given.law ? readLaw<9>(*given.law) : nullptr, given.fraction});
  std::vector<WaveGroup> spectrum;
  spectrum.reserve(model.spectrum.size());
  for (const protocol::WaveGroup& group : model.spectrum) spectrum.push_back({readPoint(group.normal), group.weights});
  return followFastPath(*makeSecondOrder(std::move(phases), std::move(spectrum), model.bulk), job, {});
}

}  // namespace

MeanFieldJob::Result run(const MeanFieldJob& job) {
  return std::visit([&](const auto& model) { return follow(job, model); }, job.form);
}

MicrostructureJob::Result run(const MicrostructureJob& job) {
  MicrostructureJob::Result result{.steps = {kInterceptSteps.begin(), kInterceptSteps.end()}, .phases = {}};
  for (const Fabric& fabric : measureFabrics(Volume::open(job.classes), job.count, job.spacing)) {
    result.phases.push_back({.crossings = fabric.crossings,
                             .voxels = fabric.voxels,
                             .pieces = fabric.pieces,
                             .largest = fabric.largest,
                             .spans = fabric.spans,
                             .elongation = fabric.elongation});
  }
  return result;
}

SpectrumJob::Result run(const SpectrumJob& job) {
  const Spectrum spectrum = measureSpectrum(readPlainCells(job.grid), job.phases);
  SpectrumJob::Result result{.fractions = spectrum.fractions, .groups = {}};
  for (const auto& [normal, weights] : spectrum.groups) result.groups.push_back({.normal = normal, .weights = weights});
  return result;
}

}  // namespace tomomech
