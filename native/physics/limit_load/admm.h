#pragma once
// What the minimum cut and the limit load share. Both split their problem by the alternating direction method of
// multipliers (ADMM).
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "solvers/krylov/convergence.h"

namespace tomomech {

/// The multiplier γ ≥ 0 that brings Σ terms / (1 + γ rates)² down to one: the projection onto an ellipsoid.
/// The inverse root of that sum is concave and nearly linear, so Newton's method rises to it in a few steps.
template <std::size_t Count>
double ellipsoidMultiplier(const std::array<double, Count>& terms, const std::array<double, Count>& rates) {
  double multiplier = 0;
  for (int iteration = 0; iteration < 30; ++iteration) {
    double sum = 0;
    double slope = 0;
    for (std::size_t axis = 0; axis < Count; ++axis) {
      const double shrink = 1 / (1 + multiplier * rates[axis]);
      sum += terms[axis] * shrink * shrink;
      slope += terms[axis] * shrink * shrink * shrink * rates[axis];
    }
    if (sum <= 1 + 1e-8) break;
    multiplier += sum * (std::sqrt(sum) - 1) / slope;
  }
  return multiplier;
}

struct AdmmRule {
  std::optional<double> tolerance;
  int iterationLimit;
};

/// The two estimates of a convex problem's value: from the multipliers, and from the unknowns.
struct Bracket {
  double dual = 0, primal = 0;
  SolveState state;
};

/// Decides when a splitting scheme ends. Its residual falls slowly, long after the value has settled, so without a
/// tolerance it also ends once the value stands still and the two estimates agree.
class AdmmConvergence {
 public:
  /// Estimates below `negligible` count as zero. Those of a scheme that `hasGap` never meet.
  AdmmConvergence(const AdmmRule& rule, double negligible, bool hasGap)
      : rule_(rule), negligible_(negligible), hasGap_(hasGap) {}

  Bracket step(double dual, double primal, double residual) {
    values_.push_back(dual);
    const int iteration = static_cast<int>(values_.size());
    const double size = std::max(std::abs(dual), negligible_);
    const double gap = hasGap_ ? 0 : std::abs(primal - dual) / size;
    const auto [least, most] = std::minmax_element(values_.end() - (iteration + 3) / 4, values_.end());
    const double drift = (*most - *least) / size;
    const bool balanced = iteration > 1 && residual <= rule_.tolerance.value_or(kResidual);
    const bool settled = !rule_.tolerance && iteration >= 100 && drift <= kDrift && residual <= kRoughResidual;
    SolveState state{SolveStatus::running, iteration, residual, std::max(gap, drift)};
    if (!std::isfinite(dual + primal + residual)) {
      state.status = SolveStatus::notFinite;
    } else if ((balanced && gap <= std::max(kGap, 100 * residual)) || (settled && gap <= kGap)) {
      state.status = SolveStatus::converged;
      if (balanced) state.error = gap;
    } else if (iteration >= rule_.iterationLimit) {
      state.status = SolveStatus::iterationLimit;
    }
    return {dual, primal, state};
  }

 private:
  static constexpr double kResidual = 1e-5, kRoughResidual = 1e-2, kDrift = 1e-4, kGap = 2e-3;

  AdmmRule rule_;
  double negligible_;
  bool hasGap_;
  std::vector<double> values_;
};

}  // namespace tomomech
