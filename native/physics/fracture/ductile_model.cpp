#include "physics/fracture/ductile_model.h"

#include "physics/fracture/principal.h"

namespace tomomech {
namespace {

/// What a torn cell keeps of its stress.
constexpr double kTornRemnant = 1e-5;
/// A crack that runs is not at rest anyway, so the steps that follow may finish an equilibrium that is this close.
constexpr double kRunningResidual = 0.05;

}  // namespace

DuctileModel::DuctileModel(const PlainCells& cells, std::vector<Lame> moduli, const Boundary& boundary,
                           std::unique_ptr<DamageLaw> law, double damageStep, std::vector<float> remnants,
                           const std::function<std::unique_ptr<StepSolver>(const std::vector<float>&)>& makeSolver)
    : cells_(cells),
      moduli_(std::move(moduli)),
      damageStep_(damageStep),
      remnants_(std::move(remnants)),
      damage_(cells.size, std::move(law)),
      openings_(cells, boundary),
      flows_(cells.count()),
      integrity_(cells.count(), 1),
      energy_(cells.count()),
      stresses_(cells.count()),
      stored_(cells.count()),
      solver_(makeSolver(integrity_)) {}

Checkpoint::Parts DuctileModel::historyParts() {
  Checkpoint::Parts parts = solver_->state();
  parts.push_back(slabBytesOf(flows_));
  return parts;
}

Checkpoint::Parts DuctileModel::state() {
  Checkpoint::Parts parts = historyParts();
  for (const Checkpoint::Part& part : damage_.state()) parts.push_back(part);
  parts.insert(parts.end(), {openings_.state(), bytesOf(&course_)});
  return parts;
}

void DuctileModel::begin(const StepLoad& load, bool isShortest) {
  load_ = load;
  isShortest_ = isShortest;
  if (course_.running) load_.continuation = 0;
  backup_.save(historyParts());
  damage_.predict(0);
  std::ranges::transform(damage_.committed(), integrity_.begin(), [](double damage) {
    return static_cast<float>(std::max(kTornRemnant, (1 - damage) * (1 - damage)));
  });
  for (std::size_t cell = 0; cell < remnants_.size(); ++cell)
    integrity_[cell] = std::max(integrity_[cell], remnants_[cell]);
}

void DuctileModel::record(const Extent& cell, const PhaseRecord& record) {
  const Index offset = offsetOf(cells_.size, cell[0], cell[1], cell[2]);
  const auto [lambda, mu] = moduli_[cells_.materials[offset]];
  const Vector<6> stress = record.stress / integrity_[offset];
  const double mean = stress.head<3>().mean();
  const double vonMises = kRootThreeHalves * deviator(stress).norm();
  const double counted = std::clamp(1 + 3 * mean / std::max(vonMises, 1e-30), 0.0, 1.0);
  Flow& flow = flows_[offset];
  // A cell that was elastic has reached the yield surface before it flowed.
  const double flowStress =
      flow.accumulated > 0 ? (vonMises + std::max<double>(flow.vonMises, 0.9 * vonMises)) / 2 : vonMises;
  flow = {static_cast<float>(record.accumulated), static_cast<float>(vonMises),
          static_cast<float>(flow.work + counted * flowStress * std::max(0.0, record.accumulated - flow.accumulated))};
  const double ofShape = vonMises * vonMises / (6 * mu);
  const double ofVolume = mean * mean / (2 * lambda + 4 * mu / 3);
  energy_[offset] = static_cast<float>(flow.work + counted * ofShape + (mean > 0 ? ofVolume : 0));
  stored_[offset] = static_cast<float>(integrity_[offset] * (ofShape + ofVolume));
  stresses_[offset] = largestPrincipal(record.stress);
}

bool DuctileModel::equilibrate(int& iterations) {
  report_ = solver_->solve(load_, [](const StepReport& /*now*/) {});
  iterations += report_.iterations;
  const bool passing =
      isShortest_ && report_.status == StepStatus::iterationLimit && report_.residual < kRunningResidual;
  if (report_.status != StepStatus::converged && !passing) return false;
  solver_->commit(load_, [&](const Extent& cell, std::span<const PhaseRecord> records) { record(cell, records[0]); });
  return true;
}

CrackModel::Pass DuctileModel::updateDamage(int /*pass*/) {
  damage_.startPass(energy_);
  const bool isTooFast = damage_.grow(1, 2 * damageStep_, damageStep_ / 1000) > damageStep_;
  if (isTooFast && !isShortest_) return Pass::failed;
  // No step is short enough for a crack that snaps through. Each pass then counts as a step under the same load.
  course_.running = isTooFast;
  return Pass::settled;
}

void DuctileModel::abandon() {
  backup_.restore(historyParts());
  damage_.abandon();
}

CommittedStep DuctileModel::commit() {
  damage_.commit();
  openings_.record(damage_.committed(), brokenLevel(), solver_->openings());
  const MeanState before = std::exchange(course_.reached, report_.reached);
  course_.work += (before.stress + report_.reached.stress).dot(report_.reached.strain - before.strain) / 2;
  const double stored = std::accumulate(stored_.begin(), stored_.end(), 0.0) / static_cast<double>(cells_.count());
  return {report_.reached, std::max(0.0, course_.work - stored), course_.running ? 0.999 : 1,
          report_.status == StepStatus::converged};
}

}  // namespace tomomech
