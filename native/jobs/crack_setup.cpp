#include "jobs/crack_setup.h"

#include "core/errors.h"
#include "jobs/read_law.h"
#include "materials/laws/decohesive.h"
#include "physics/fracture/brittle_model.h"
#include "physics/fracture/decohesion.h"

namespace tomomech {
namespace {

/// With the entry of empty space in front.
template <class Value, class Entry, class Read = std::identity>
std::vector<Value> byMaterial(const std::vector<Entry>& list, const Read& read = {}) {
  std::vector<Value> values(1);
  for (const auto& entry : list) values.push_back(read(entry));
  return values;
}

}  // namespace

CrackSetup::CrackSetup(const FractureJob& job)
    : boundary_(readBoundary(job.boundary)), cells_(readPlainCells(job.grid, boundary_)) {
  std::visit([&](const auto& model) { build(job, model); }, job.model.form);
}

void CrackSetup::build(const FractureJob& job, const protocol::CrackModelPhaseField& model) {
  const auto phases = byMaterial<PhaseFieldPhase>(model.phases, [](const auto& phase) {
    return PhaseFieldPhase{phase.crackEnergy, phase.length};
  });
  buildBrittle(job, makePhaseField(cells_, boundary_.isPeriodic(), phases, model.hasThreshold));
}

void CrackSetup::build(const FractureJob& job, const protocol::CrackModelGradientDamage& model) {
  buildBrittle(job, makeGradientDamage(cells_, boundary_.isPeriodic(),
                                       {byMaterial<double>(model.thresholds), model.coupling, model.length}));
}

void CrackSetup::buildBrittle(const FractureJob& job, std::unique_ptr<DamageLaw> law) {
  const auto moduli = byMaterial<Lame>(job.laws, [](const auto& given) { return readLaw<6>(given)->elasticPart(); });
  model_ = std::make_unique<BrittleModel>(cells_, moduli, boundary_, std::move(law),
                                          BrittleSettings{job.tolerance, job.damageStep, job.maxIterations});
}

void CrackSetup::build(const FractureJob& job, const protocol::CrackModelDecohesion& model) {
  ranks::requireAlone("decohesion");
  const auto strengths =
      byMaterial<double>(model.strengths, [](const auto& given) { return given.value_or(HUGE_VAL); });
  DecohesionSettings settings{
      {}, strengths, {0}, model.length, 10 * job.tolerance, job.damageStep / 3, job.doublePrecision};
  std::vector<std::vector<bool>> members;
  for (const protocol::EngineInterface& given : model.interfaces) {
    settings.interfaces.push_back(
        {given.strength, given.shearStrength, given.onset, given.failure, given.rate, given.exponent});
    members.push_back(byMaterial<bool>(given.members));
  }
  PlainCells bodies = cells_;
  if (model.bodies) {
    const std::vector<int> bodyOf = byMaterial<int>(*model.bodies);
    for (std::uint16_t& material : bodies.materials) material = static_cast<std::uint16_t>(bodyOf[material]);
  }
  Bands bands = findBands(bodies, members, model.thickness);
  if (bands.faces.empty()) {
    throw InputError(
        "The phases named under \"interfaces\" touch nowhere in the load-bearing solid, so nothing can come apart. "
        "Name two phases that meet.");
  }
  materials_.laws = byMaterial<std::unique_ptr<Law<6>>>(
      job.laws, [](const auto& given) { return std::make_unique<Decohesive>(readLaw<6>(given)); });
  for (const auto& law : std::span(std::get<Laws<6>>(materials_.laws)).subspan(1))
    settings.stateSizes.push_back(law->stateSize());
  const Volume volume = Volume::open(job.grid.volume);
  const Boxels boxels(volume, cells_.spacing,
                      {cells_.size, MixingRule::majority, MixingRule::majority, false, 0, nullptr, {}, 0, {}});
  phases_.emplace(boxels, static_cast<int>(strengths.size()), std::array<bool, 3>{});
  // Hourglass forces would outlast the strength of a band, and bridge its crack.
  const SchemeSettings scheme{SchemeKind::rotated, cells_.size, cells_.relativeSpacing(), boundary_, false};
  auto solver =
      makeStepSolver(*phases_, materials_, scheme, {false, job.doublePrecision, job.tolerance / 2, job.maxIterations});
  model_ = std::make_unique<Decohesion>(cells_, boundary_.isPeriodic(), std::move(bands), std::move(solver), settings);
}

}  // namespace tomomech
