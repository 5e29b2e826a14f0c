#include "physics/fracture/brittle_model.h"

namespace tomomech {
namespace {

/// The last tenth of the damage takes most of the stiffness, so it is measured against what is left, plus this.
constexpr double kMargin = 0.25;
/// A limited step is short, so it is accepted even if its passes have not settled.
constexpr int kLimitedPasses = 6;
constexpr int kWholePasses = 30;

}  // namespace

BrittleModel::BrittleModel(const PlainCells& cells, const std::vector<Lame>& moduli, const Boundary& boundary,
                           std::unique_ptr<DamageLaw> law, const BrittleSettings& settings)
    : law_(std::move(law)),
      settings_(settings),
      solver_(cells, moduli, boundary, law_->traits()),
      openings_(cells, boundary),
      committed_(cells.count()),
      damage_(committed_),
      other_(committed_) {}

Checkpoint::Parts BrittleModel::state() {
  Checkpoint::Parts parts = solver_.state();
  parts.insert(parts.end(), {slabBytesOf(committed_), slabBytesOf(other_), openings_.state(), bytesOf(&course_),
                             bytesOf(&firstFactor_)});
  return parts;
}

void BrittleModel::begin(const StepLoad& load, bool /*isShortest*/) {
  const double share = solver_.aimAt(load.control, load.target);
  if (std::abs(share - 1) > 1e-12) firstFactor_ = share > 0 && share < 1 ? share : 0;
  const double onward = course_.lastAllowed > 0 ? std::min(1.0, course_.allowed / course_.lastAllowed) : 0;
  const auto count = std::ssize(damage_);
#pragma omp parallel for
  for (Index cell = 0; cell < count; ++cell) {
    const double now = committed_[cell];
    // What is left shrinks by the same share as in the last step, so the guess stays below one.
    damage_[cell] = now + onward * (now - other_[cell]) * (1 - now) / std::max(1 - other_[cell], 1e-9);
  }
}

bool BrittleModel::equilibrate(int& iterations) {
  const bool found = solver_.solve(damage_, settings_.tolerance, settings_.iterationLimit);
  iterations += solver_.iterations();
  return found;
}

double BrittleModel::distanceFrom(const std::vector<double>& other) const {
  double most = 0;
  const auto count = std::ssize(damage_);
#pragma omp parallel for simd reduction(max : most)
  for (Index cell = 0; cell < count; ++cell)
    most = std::max(most, std::abs(damage_[cell] - other[cell]) / (1 + kMargin - committed_[cell]));
  return ranks::largest(most);
}

double BrittleModel::grow(double factor) {
  course_.factor = factor;
  const double tolerance = std::min(settings_.tolerance / 5, course_.allowed / 100);
  law_->update(solver_.energy(), factor * factor, committed_, damage_, tolerance);
  return distanceFrom(committed_);
}

void BrittleModel::findFactor() {
  struct Trial {
    double factor, miss;
  };
  std::optional<Trial> low;
  std::optional<Trial> high;
  double factor = course_.factor;
  for (int attempt = 0; attempt < 40; ++attempt) {
    const double miss = grow(factor) / course_.allowed - 1;
    if (std::abs(miss) < 0.03 || (factor == 1 && miss < 0)) return;
    (miss < 0 ? low : high) = {factor, miss};
    if (low && high) {
      // No growth at all says nothing of the slope.
      const double share = low->miss == -1 ? 0.5 : std::clamp(low->miss / (low->miss - high->miss), 0.1, 0.9);
      factor = std::lerp(low->factor, high->factor, share);
    } else {
      const double stride = std::min(0.5, std::ldexp(std::min(std::abs(miss), 2.0) * course_.allowed, attempt));
      factor = std::min(1.0, miss < 0 ? factor / (1 - stride) : factor * (1 - stride));
    }
  }
}

CrackModel::Pass BrittleModel::updateDamage(int pass) {
  other_ = damage_;
  findFactor();
  const bool limited = course_.factor < 1;
  settled_ = distanceFrom(other_) <= (limited ? course_.allowed / 4 : settings_.tolerance);
  return settled_ || pass + 1 >= (limited ? kLimitedPasses : kWholePasses) ? Pass::settled : Pass::again;
}

CommittedStep BrittleModel::commit() {
  const double factor = course_.factor;
  const MeanState before = course_.reached;
  const MeanState now = course_.reached = {factor * solver_.reached().strain, factor * solver_.reached().stress};
  // The work of the step, less the change in elastic energy.
  if (distanceFrom(committed_) > 0)
    course_.dissipated += (before.stress.dot(now.strain) - now.stress.dot(before.strain)) / 2;
  other_ = committed_;
  committed_ = damage_;
  openings_.record(committed_, brokenLevel(), [&](const Extent& node, int axis) {
    return static_cast<float>(factor) * solver_.opening(node, axis);
  });
  // The first steps are tiny, to catch a peak at the onset of damage, and steps stay short around any later peak.
  course_.peak = std::max(course_.peak, now.stress.norm());
  const double longest = settings_.damageStep * (now.stress.norm() > 0.95 * course_.peak ? 0.3 : 1);
  course_.lastAllowed = factor < 1 ? course_.allowed : 0;
  if (factor < 1) course_.allowed = std::min(longest, 2 * course_.allowed);
  const double share = std::clamp((factor - firstFactor_) / (1 - firstFactor_), 0.0, 0.999);
  return {now, course_.dissipated, factor == 1 && settled_ ? 1 : share};
}

void BrittleModel::largestStresses(float* stresses) const {
  solver_.largestStresses(stresses);
  for (float& stress : std::span(stresses, damage_.size())) stress *= static_cast<float>(course_.factor);
}

}  // namespace tomomech
