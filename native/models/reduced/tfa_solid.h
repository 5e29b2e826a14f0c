#pragma once
#include <Eigen/LU>

#include "models/mean_field/fast_model.h"

namespace tomomech {

/// Orthonormal columns, of which all but the last keep the volume.
inline Matrix<6> strainBasis() {
  Matrix<6> basis = Matrix<6>::Zero();
  basis.col(0).head<3>() = Vector<3>(1, -1, 0).normalized();
  basis.col(1).head<3>() = Vector<3>(1, 1, -2).normalized();
  basis.block<3, 3>(3, 2).setIdentity();
  basis.col(5).head<3>() = Vector<3>::Ones().normalized();
  return basis;
}

/// The elastic part of a law, and the directions in which its inelastic strain can lie.
class TfaSolid {
 public:
  /// `directions` is 0 for an elastic solid, 5 for one that flows at constant volume, and 6 for any other.
  /// With a `thinAxis` the solid is in plane stress across it, though `law` is not.
  TfaSolid(const Law<6>& law, int directions, std::optional<int> thinAxis)
      : directions_(thinAxis ? std::min(directions, 3) : directions), thinAxis_(thinAxis) {
    constexpr double kSlightTemperatureChange = 1e-6;
    whole_ = stiffness_ = responseAtRest(law).first;
    wholeThermal_ = thermal_ = responseAtRest(law, kSlightTemperatureChange).second / kSlightTemperatureChange;
    const int z = thinAxis.value_or(2);
    if (thinAxis) {
      stiffness_ -= whole_.col(z) * whole_.row(z) / whole_(z, z);
      thermal_ -= whole_.col(z) * wholeThermal_[z] / whole_(z, z);
    }
    const auto unit = [&](int shift, int first) -> Vector<6> { return Vector<6>::Unit(first + (z + shift) % 3); };
    basis_ = strainBasis();
    if (thinAxis) basis_.leftCols<3>() << unit(1, 0), unit(2, 0), unit(0, 3);
    basis_.rightCols(6 - directions_).setZero();
    Matrix<6> energy = basis_.transpose() * stiffness_ * basis_;
    energy.diagonal().tail(6 - directions_).setConstant(1);
    recovery_ = basis_ * energy.inverse() * basis_.transpose();
  }

  [[nodiscard]] int directions() const { return directions_; }
  [[nodiscard]] const Matrix<6>& stiffness() const { return stiffness_; }
  /// Its columns are the directions, and then zeros.
  [[nodiscard]] const Matrix<6>& basis() const { return basis_; }
  /// Takes the stress that an inelastic strain has relieved to that strain.
  [[nodiscard]] const Matrix<6>& recovery() const { return recovery_; }

  [[nodiscard]] Vector<6> stress(const Vector<6>& elasticStrain, double temperatureChange) const {
    return stiffness_ * elasticStrain + temperatureChange * thermal_;
  }

  /// Fills in the strain across a sheet, whose inelastic strain is taken to keep the volume.
  [[nodiscard]] MeanState state(Vector<6> strain, Vector<6> inelastic, double temperatureChange) const {
    if (thinAxis_) {
      const int z = *thinAxis_;
      inelastic[z] -= inelastic.head<3>().sum();
      strain[z] -= (whole_.row(z).dot(strain - inelastic) + temperatureChange * wholeThermal_[z]) / whole_(z, z);
    }
    return {strain, stress(strain - inelastic, temperatureChange)};
  }

 private:
  int directions_;
  std::optional<int> thinAxis_;
  Matrix<6> whole_, stiffness_, basis_, recovery_;
  Vector<6> wholeThermal_, thermal_;
};

}  // namespace tomomech
