#include "physics/fracture/decohesion.h"

#include "materials/laws/decohesive.h"
#include "physics/fracture/principal.h"

namespace tomomech {
namespace {

constexpr double kLeastIntegrity = 1e-4;
/// Below this share of its strength, a cell loses its stiffness too. Otherwise a band whose normals differ a little
/// from those of its staircase of cells would lock, and never part.
constexpr double kFadingStrength = 0.01;
constexpr double kRoughResidual = 0.1;
/// A step whose passes settle more slowly than this is cheaper in halves.
constexpr int kPasses = 3;

}  // namespace

Diffusion bandDiffusion(const PlainCells& cells, bool periodic, const std::vector<int>& kinds, double length) {
  return {cells, periodic, [&](Index cell) {
            const double own = cells.materials[cell] == 0 ? 0 : length * (kinds[cell] < 0 ? 0.01 : 1);
            return Diffusion::Cell{own * own, own};
          }};
}

template <class Visit>
void Decohesion::visitStates(const Visit& visit) const {
  const auto walk = [&](auto* state) {
    for (Index cell = 0; cell < cells_.count(); ++cell) {
      if (cells_.materials[cell] == 0) continue;
      visit(cell, state);
      state += settings_.stateSizes[cells_.materials[cell]];
    }
  };
  std::byte* const history = solver_->history().data();
  if (settings_.doublePrecision) {
    walk(reinterpret_cast<double*>(history));
  } else {
    walk(reinterpret_cast<float*>(history));
  }
}

Decohesion::Decohesion(const PlainCells& cells, bool periodic, Bands bands, std::unique_ptr<StepSolver> solver,
                       DecohesionSettings settings)
    : cells_(cells),
      bands_(std::move(bands)),
      solver_(std::move(solver)),
      settings_(std::move(settings)),
      diffusion_(bandDiffusion(cells, periodic, bands_.kinds, settings_.length)),
      damage_(cells.count()),
      committed_(damage_),
      earlier_(damage_),
      local_(damage_),
      smoothed_(damage_) {
  visitStates([&]<class Real>(Index cell, Real* state) {
    const int kind = bands_.kinds[cell];
    if (kind < 0) return;
    std::copy_n(bands_.normals[cell].begin(), 3, state + Decohesive::kNormal);
    state[Decohesive::kRate] = static_cast<Real>(settings_.interfaces[kind].rate / bands_.thicknesses[kind]);
  });
}

Checkpoint::Parts Decohesion::state() {
  Checkpoint::Parts parts = solver_->state();
  for (auto* field : {&committed_, &earlier_, &smoothed_}) parts.push_back(bytesOf(field->data(), field->size()));
  parts.push_back(bytesOf(&running_));
  return parts;
}

void Decohesion::begin(const StepLoad& load, bool isShortest) {
  load_ = load;
  isShortest_ = isShortest;
  if (running_) load_.continuation = 0;
  backup_.save(solver_->state());
  for (Index cell = 0; cell < cells_.count(); ++cell)
    damage_[cell] =
        std::min(1 - kLeastIntegrity, committed_[cell] + load_.continuation * (committed_[cell] - earlier_[cell]));
}

bool Decohesion::equilibrate(int& iterations) {
  visitStates([&]<class Real>(Index cell, Real* state) {
    if (bands_.kinds[cell] < 0) return;
    const Interface& given = settings_.interfaces[bands_.kinds[cell]];
    const double integrity = std::pow(1 - damage_[cell], given.exponent);
    const double kept = integrity * std::min(1.0, settings_.strengths[cells_.materials[cell]] / given.strength);
    state[Decohesive::kLoss] = static_cast<Real>(std::clamp(1 - integrity / kFadingStrength, 0.0, 1 - 1e-6));
    state[Decohesive::kStrengths] = static_cast<Real>(kept * given.strength);
    state[Decohesive::kStrengths + 1] = static_cast<Real>(kept * given.shearStrength);
  });
  report_ = solver_->solve(load_, [](const StepReport& /*now*/) {});
  iterations += report_.iterations;
  // Layers of a band that are about equally strong share its opening in any way, and Newton's method stalls on that.
  // A crack that snaps through is not at rest anyway, so the steps that follow may finish its equilibrium.
  const double accepted = isShortest_ ? kRoughResidual : settings_.tolerance / 2;
  const bool passing = report_.status == StepStatus::iterationLimit && report_.residual < accepted;
  if (report_.status != StepStatus::converged && !passing) return false;
  solver_->commit(load_, nullptr);
  return true;
}

CrackModel::Pass Decohesion::updateDamage(int pass) {
  dissipated_ = 0;
  visitStates([&](Index cell, const auto* state) {
    const int kind = bands_.kinds[cell];
    if (kind < 0) return;
    const Interface& given = settings_.interfaces[kind];
    local_[cell] = std::max(
        0.0, (state[Decohesive::kTravel] * bands_.thicknesses[kind] - given.onset) / (given.failure - given.onset));
    dissipated_ += state[Decohesive::kWork] / static_cast<double>(cells_.count());
  });
  // Uniform opening is unstable, and grows any uneven error of the smoothing into a flaw.
  diffusion_.smooth(local_, smoothed_, settings_.tolerance * std::min(0.01, settings_.tolerance));
  double change = 0;
  double growth = 0;
  for (Index cell = 0; cell < cells_.count(); ++cell) {
    const double next = bands_.kinds[cell] < 0 ? 0 : std::clamp(smoothed_[cell], committed_[cell], 1 - kLeastIntegrity);
    change = std::max(change, std::abs(next - damage_[cell]));
    growth = std::max(growth, next - committed_[cell]);
    damage_[cell] = std::min(next, committed_[cell] + settings_.damageStep);
  }
  // Viscosity falls with the strength, so no step is short enough for a crack that snaps through. Each pass then counts
  // as a step under the same load, until the crack has come to rest.
  running_ = isShortest_ && (change > settings_.tolerance || report_.residual >= settings_.tolerance / 2);
  if (isShortest_) return Pass::settled;
  if (growth > settings_.damageStep) return Pass::failed;
  if (change <= settings_.tolerance) return Pass::settled;
  if (pass + 1 == kPasses) return Pass::failed;
  backup_.restore(solver_->state());
  return Pass::again;
}

void Decohesion::abandon() { backup_.restore(solver_->state()); }

CommittedStep Decohesion::commit() {
  // Copied in place, since the checkpoint points into both.
  std::copy(committed_.begin(), committed_.end(), earlier_.begin());
  std::copy(damage_.begin(), damage_.end(), committed_.begin());
  return {report_.reached, dissipated_, running_ ? 0.999 : 1, report_.status == StepStatus::converged};
}

void Decohesion::largestStresses(float* stresses) const {
  visitStates([&](Index cell, const auto* state) {
    Vector<6> stress;
    std::copy_n(state + Decohesive::kStress, 6, stress.data());
    stresses[cell] = largestPrincipal(stress);
  });
}

std::vector<Facet> Decohesion::facets(const BreakSteps& broken) const {
  std::vector<Facet> facets;
  for (const auto& [cell, axis, kind] : bands_.faces) {
    Extent next = cell;
    ++next[axis];
    const std::uint32_t below = broken[offsetOf(cells_.size, cell[0], cell[1], cell[2])];
    const std::uint32_t above = broken[offsetOf(cells_.size, next[0], next[1], next[2])];
    if (below == 0 || above == 0) continue;
    Facet& facet =
        facets.emplace_back(Facet{{}, static_cast<float>(axis), 1, static_cast<float>(std::max(below, above))});
    for (int along = 0; along < 3; ++along) facet.centre[along] = static_cast<float>(cell[along] + next[along] + 1) / 2;
  }
  return facets;
}

}  // namespace tomomech
