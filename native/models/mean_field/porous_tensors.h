#pragma once
#include "materials/laws/tensors.h"

namespace tomomech {

/// What pores of one shape make of a von Mises solid (Cheng, Danas, Constantinescu and Kondo 2017).
/// The matrices are orthotropic, and hold along the axes of the pores.
class PorousTensors {
 public:
  /// `shape` is Σ aᵢ² nᵢ ⊗ nᵢ over the semi-axes, as a Mandel vector.
  PorousTensors(double porosity, const Vector<6>& shape);

  /// Takes Mandel vectors from the axes of the pores to those of the scan.
  [[nodiscard]] const Matrix<6>& rotation() const { return rotation_; }

  [[nodiscard]] Matrix<6> stiffness(const Lame& solid) const;
  /// The back stress for each unit of plastic strain and of kinematic modulus.
  [[nodiscard]] Matrix<6> kinematic() const;
  /// The stress in the solid that counts toward yielding.
  [[nodiscard]] double equivalent(const Vector<6>& stress) const;
  /// Its derivative by the stress.
  [[nodiscard]] Vector<6> flowDirection(const Vector<6>& stress) const;
  /// The strain rate in the pores under a mean plastic strain rate. Like the two above, in the axes of the scan.
  [[nodiscard]] Vector<6> plasticPoreStrain(const Vector<6>& plastic) const;
  /// The rate of `shape` under a strain rate in the pores, with the spin that goes with it.
  [[nodiscard]] Vector<6> shapeRate(const Vector<6>& poreStrain) const;

 private:
  /// The inverse of Hill's constraint on a pore, for a unit shear modulus, times the ratio of pores to solid.
  [[nodiscard]] Matrix<6> poreCompliance(double poisson) const;

  double porosity_;
  Matrix<3> shape_, moments_, normals_;
  Matrix<6> rotation_, variational_, yield_;
};

}  // namespace tomomech
