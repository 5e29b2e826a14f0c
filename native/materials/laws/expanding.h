#pragma once
#include <cmath>

#include "materials/laws/wrapped_law.h"

namespace tomomech {

/// Adds thermal expansion along the axes to any law. At finite strain F = F_mechanical · exp(α ΔT).
template <int Size>
class Expanding final : public WrappedLaw<Size, Size> {
 public:
  /// `expansion` is in 1/K.
  Expanding(std::unique_ptr<Law<Size>> inner, const std::array<double, 3>& expansion)
      : WrappedLaw<Size, Size>(std::move(inner)), expansion_(expansion.data()) {}

  [[nodiscard]] bool respond(const Vector<Size>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<Size>& stress, Matrix<Size>* tangent) const noexcept override {
    const Law<Size>& law = this->inner();
    if (increment.temperatureChange == 0) return law.respond(strain, increment, committed, trial, stress, tangent);
    const Vector<3> thermal = increment.temperatureChange * expansion_;
    Vector<Size> mechanical = strain;
    if constexpr (Size == 6) {
      mechanical.template head<3>() -= thermal;
      return law.respond(mechanical, increment, committed, trial, stress, tangent);
    } else {
      const Vector<3> shrinkage(std::expm1(-thermal[0]), std::expm1(-thermal[1]), std::expm1(-thermal[2]));
      const Vector<9> factors = shrinkage.replicate<3, 1>().array() + 1;
      mechanical.array() *= factors.array();
      for (Eigen::Index axis = 0; axis < 3; ++axis) mechanical[4 * axis] += shrinkage[axis];
      if (!law.respond(mechanical, increment, committed, trial, stress, tangent)) return false;
      const Vector<9> pullBack = std::exp(thermal.sum()) * factors;
      stress.array() *= pullBack.array();
      if (tangent != nullptr) *tangent = pullBack.asDiagonal() * *tangent * factors.asDiagonal();
      return true;
    }
  }

 private:
  Vector<3> expansion_;
};

}  // namespace tomomech
