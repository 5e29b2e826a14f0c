#pragma once

#include "core/dense.h"
#include "models/mean_field/fast_model.h"

namespace tomomech {

/// Orthonormal columns, of which all but the last keep the volume.
Matrix<6> strainBasis();

/// The elastic part of a law, and the directions in which its inelastic strain can lie.
class TfaSolid {
 public:
  /// `directions` is 0 for an elastic solid, 5 for one that flows at constant volume, and 6 for any other.
  /// With a `thinAxis` the solid is in plane stress across it, though `law` is not.
  TfaSolid(const Law<6>& law, int directions, std::optional<int> thinAxis);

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
