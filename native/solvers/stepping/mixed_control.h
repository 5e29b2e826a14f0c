#pragma once

#include "core/dense.h"
#include "materials/laws/tensors.h"

namespace tomomech {

/// Splits the mean strain into the part that is prescribed and the part that is free, where the mean stress is
/// prescribed instead (Kabel, Fliegener and Schneider 2016). All are Mandel vectors.
class MixedControl {
 public:
  /// Prescribes the strain along one more direction, which need not be orthogonal to the others.
  void hold(const Vector<6>& direction) {
    const Vector<6> rest = free_ * direction;
    if (rest.norm() > 1e-9 * direction.norm()) free_ -= rest * rest.transpose() / rest.squaredNorm();
  }

  [[nodiscard]] Vector<6> freePart(const Vector<6>& tensor) const { return free_ * tensor; }
  [[nodiscard]] Vector<6> heldPart(const Vector<6>& tensor) const { return tensor - free_ * tensor; }
  [[nodiscard]] bool isLike(const MixedControl& other) const { return (free_ - other.free_).norm() < 1e-9; }

  /// The free strain with which a material of this stiffness would carry the free part of a stress.
  [[nodiscard]] Matrix<6> compliance(const Matrix<6>& stiffness) const {
    const Matrix<6> regular = free_ * stiffness * free_ + stiffness.trace() * (Matrix<6>::Identity() - free_);
    return free_ * inverseOf(regular) * free_;
  }

 private:
  Matrix<6> free_ = Matrix<6>::Identity();
};

/// The mean displacement gradient is upper triangular. That fixes the rotation, and makes a shear a simple shear.
inline Vector<9> meanGradient(const Vector<6>& strain) {
  const Vector<3> shear = std::numbers::sqrt2 * strain.tail<3>();
  return {strain[0], shear[2], shear[1], 0, strain[1], shear[0], 0, 0, strain[2]};
}

/// The part of a nominal stress that works on `meanGradient`.
inline Vector<6> conjugateStress(const Vector<9>& stress) {
  constexpr double kWeight = std::numbers::sqrt2;
  return {stress[0], stress[4], stress[8], kWeight * stress[5], kWeight * stress[2], kWeight * stress[1]};
}

}  // namespace tomomech
