#include "models/mean_field/coated_tfa.h"
#include "models/mean_field/porous_cyclic.h"
#include "models/mean_field/second_order.h"
#include "jobs/follow_fast_path.h"
#include "jobs/read_law.h"

namespace tomomech {
namespace {

Vector<3> readVector(const Json& vector) { return Vector<3>(vector.get<Spacing>().data()); }

Spacing listed(const Vector<3>& vector) { return {vector[0], vector[1], vector[2]}; }

std::vector<MeanFieldPhase> readPhases(const Json& job) {
  std::vector<MeanFieldPhase> phases;
  for (const Json& given : job.at("phases")) {
    const Json& law = given.at("law");
    Ellipsoid shape{{}, readVector(given.at("shape").at("radii"))};
    for (int axis = 0; axis < 3; ++axis) shape.axes.col(axis) = readVector(given.at("shape").at("axes").at(axis));
    phases.push_back({law.is_null() ? nullptr : readLaw<6>(law),
                      law.contains("flow") ? std::optional(readFlow(law.at("flow"))) : std::nullopt,
                      given.at("fraction"), shape});
  }
  return phases;
}

Json runPorous(const Json& job) {
  const std::vector<MeanFieldPhase> phases = readPhases(job);
  PorousCyclic model(phases.at(0).law->elasticPart(), readFlow(job.at("phases").at(0).at("law").at("flow")),
                     phases.at(1).fraction, phases.at(1).shape);
  return followFastPath(model, job, [&](std::size_t /*number*/, Json& step) {
    const auto [axes, radii] = model.pore();
    step["porosity"] = model.porosity();
    step["pore"] = {{"radii", listed(radii / radii[2])},
                    {"axes", {listed(axes.col(0)), listed(axes.col(1)), listed(axes.col(2))}}};
  });
}

std::unique_ptr<FastModel> readSecondOrder(const Json& job) {
  std::vector<HyperelasticPhase> phases;
  for (const Json& given : job.at("phases")) {
    phases.push_back({given.at("law").is_null() ? nullptr : readLaw<9>(given.at("law")), given.at("fraction")});
  }
  std::vector<WaveGroup> spectrum;
  for (const Json& group : job.at("spectrum"))
    spectrum.push_back({readVector(group.at("normal")), group.at("weights")});
  return makeSecondOrder(std::move(phases), std::move(spectrum),
                         job.contains("bulk") ? std::optional(job.at("bulk").get<double>()) : std::nullopt);
}

std::unique_ptr<FastModel> readModel(const Json& job) {
  if (job.at("model") == "second-order") return readSecondOrder(job);
  std::vector<MeanFieldPhase> phases = readPhases(job);
  if (job.at("model") == "mori-tanaka") return makeMoriTanaka(std::move(phases), job.at("additive"));
  const Json& coating = job.at("coating");
  return makeCoatedTfa(
      std::move(phases.at(0)), phases.at(1),
      {coating.at("fibreShare"), coating.at("normal"), coating.at("transverseShear"), coating.at("axialShear")});
}

}  // namespace

Json meanFieldJob(const Json& job) {
  return job.at("model") == "porous-cyclic" ? runPorous(job) : followFastPath(*readModel(job), job, {});
}

}  // namespace tomomech
