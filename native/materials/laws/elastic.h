#pragma once
#include "materials/laws/making.h"
#include "materials/laws/tensors.h"

namespace tomomech {

/// Hooke's law with any symmetric stiffness.
class Elastic final : public Law<6> {
 public:
  explicit Elastic(const Moduli& voigt) : isotropic_(isotropicPart(3, voigt)), isIsotropic_(isIsotropic(3, voigt)) {
    for (int row = 0; row < 6; ++row) {
      for (int column = 0; column < 6; ++column) {
        stiffness_(row, column) = mandelWeight(row) * mandelWeight(column) * voigt[row][column];
      }
    }
  }

  [[nodiscard]] bool respond(const Vector<6>& strain, const Increment& /*increment*/, const double* /*committed*/,
                             double* /*trial*/, Vector<6>& stress, Matrix<6>* tangent) const noexcept override {
    stress.noalias() = stiffness_ * strain;
    if (tangent != nullptr) *tangent = stiffness_;
    return std::isfinite(stress.sum());
  }

  [[nodiscard]] Lame elasticPart() const override { return isotropic_; }
  [[nodiscard]] std::optional<RadialLaw> asRadial() const override {
    return isIsotropic_ ? std::optional(RadialLaw{isotropic_, nullptr}) : std::nullopt;
  }

 private:
  Matrix<6> stiffness_;
  Lame isotropic_;
  bool isIsotropic_;
};

auto makeLaw(LawKind<"elastic"> /*kind*/, const auto& given) { return std::make_unique<Elastic>(given.stiffness); }

}  // namespace tomomech
