#pragma once
#include <algorithm>
#include <cmath>

#include "core/small_lu.h"
#include "materials/laws/law.h"

namespace tomomech {

/// Finds the few unknown strains at which some stresses balance, by Newton's method with a line search. The residual
/// is treated as the gradient of an energy, so plateaus of perfect plasticity and kinks at yield are crossed safely.
template <int Unknowns>
class Balance {
 public:
  Vector<Unknowns> unknowns, residual;
  Matrix<Unknowns> jacobian;
  double tolerance = 0;  ///< On the norm of the residual.
  int iterations = 0;

  /// The orders of magnitude of the elastic Jacobian and of the strain.
  Balance(double stiffness, double reach) : stiffness_(stiffness), reach_(reach) {}

  /// `evaluate()` sets the residual, Jacobian and tolerance from the unknowns, or returns false. It must have succeeded
  /// once already, and is last called at the solution. `restrain(step)` may change a step to keep it admissible.
  template <class Evaluate, class Restrain>
  [[nodiscard]] bool solve(const Evaluate& evaluate, const Restrain& restrain) {
    for (least_ = residual.norm(); residual.norm() > tolerance; least_ = std::min(least_, residual.norm())) {
      if (++iterations > 100) return false;
      Vector<Unknowns> step = descent();
      restrain(step);
      if (!search(step, evaluate)) return false;
    }
    return std::isfinite(residual.sum());
  }

  /// The shift, a share of the stiffness, keeps a perfectly plastic Jacobian regular.
  [[nodiscard]] SmallLu<Unknowns> factors(double shift = kLeastShift) const {
    Matrix<Unknowns> shifted = jacobian;
    shifted.diagonal().array() += shift * stiffness_;
    return SmallLu<Unknowns>(shifted);
  }

 private:
  static constexpr double kLeastShift = 1e-13;

  [[nodiscard]] Vector<Unknowns> descent() const {
    const double longest = reach_ + unknowns.norm() + 1e3 * residual.norm() / stiffness_;
    double shift = kLeastShift;
    for (int attempt = 0; attempt < 16; ++attempt, shift *= 10) {
      const Vector<Unknowns> step = -factors(shift).solve(residual);
      if (step.dot(residual) < 0) return std::min(1.0, longest / step.norm()) * step;
    }
    return -residual / stiffness_;
  }

  /// Accepts a point that halves the least residual so far, or one at which the energy is still falling.
  template <class Evaluate>
  [[nodiscard]] bool search(const Vector<Unknowns>& step, const Evaluate& evaluate) {
    const Vector<Unknowns> start = unknowns;
    const double firstSlope = step.dot(residual);
    double low = 0;
    double high = 1;
    for (int attempt = 0; attempt < 60; ++attempt) {
      const double share = attempt == 0 ? 1 : (low + high) / 2;
      unknowns = start + share * step;
      if (!evaluate()) {
        high = share;
        continue;
      }
      if (residual.norm() <= std::max(least_ / 2, tolerance)) return true;
      const double slope = step.dot(residual);
      if (slope <= 0 && (attempt == 0 || attempt > 30 || slope >= firstSlope / 2)) return true;
      (slope <= 0 ? low : high) = share;
    }
    return false;
  }

  double stiffness_, reach_;
  double least_ = 0;
};

/// The modulus in uniaxial strain, as a measure of a law's stiffness.
template <int Size>
double stiffnessScale(const Law<Size>& law) {
  const Lame elastic = law.elasticPart();
  return elastic.lambda + 2 * elastic.mu;
}

/// The stress that rounding alone may cause at a strain of this norm. At finite strain the identity in F counts too.
template <int Size>
constexpr double stressNoise(double stiffness, double strain) {
  return 1e-14 * stiffness * (strain + (Size == 9 ? 0.25 : 1e-6));
}

}  // namespace tomomech
