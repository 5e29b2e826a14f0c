#pragma once
#include <memory>
#include <utility>

#include "materials/laws/balance.h"

namespace tomomech {

/// Any law in a thin sheet: it finds the normal strain across the sheet that leaves no stress there, and ignores the
/// one that it is given. The state is that strain, and then the state of the inner law.
template <int Size>
class PlaneStress final : public Law<Size> {
 public:
  PlaneStress(std::unique_ptr<Law<Size>> inner, int axis) : inner_(std::move(inner)), entry_(entryAcross(axis)) {}

  static constexpr int entryAcross(int axis) { return Size == 6 ? axis : 4 * axis; }

  [[nodiscard]] int stateSize() const override { return 1 + inner_->stateSize(); }
  [[nodiscard]] double accumulatedStrain(const double* state) const override {
    return inner_->accumulatedStrain(state + 1);
  }

  [[nodiscard]] Lame elasticPart() const override {
    const auto [lambda, mu] = inner_->elasticPart();
    return {2 * lambda * mu / (lambda + 2 * mu), mu};
  }

  [[nodiscard]] bool respond(const Vector<Size>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<Size>& stress, Matrix<Size>* tangent) const noexcept override {
    const double stiffness = stiffnessScale(*inner_);
    Vector<Size> whole = strain;
    Matrix<Size> full;
    Balance<1> balance(stiffness, strain.norm());
    const auto evaluate = [&] {
      whole[entry_] = balance.unknowns[0];
      if (!inner_->respond(whole, increment, committed + 1, trial + 1, stress, &full)) return false;
      balance.residual[0] = stress[entry_];
      balance.jacobian(0, 0) = full(entry_, entry_);
      balance.tolerance = 1e-11 * stress.norm() + stressNoise<Size>(stiffness, whole.norm());
      return true;
    };
    balance.unknowns[0] = committed[0];
    if (!evaluate() || !balance.solve(evaluate, [](Vector<1>& /*step*/) {})) return false;
    trial[0] = whole[entry_];
    stress[entry_] = 0;
    if (tangent != nullptr) *tangent = full - full.col(entry_) * full.row(entry_) / full(entry_, entry_);
    return true;
  }

 private:
  std::unique_ptr<Law<Size>> inner_;
  int entry_;
};

}  // namespace tomomech
