#include "models/reduced/tfa_solid.h"

namespace tomomech {

Matrix<6> strainBasis() {
  Matrix<6> basis = Matrix<6>::Zero();
  basis.col(0).head<3>() = Vector<3>(1, -1, 0).normalized();
  basis.col(1).head<3>() = Vector<3>(1, 1, -2).normalized();
  basis.block<3, 3>(3, 2).setIdentity();
  basis.col(5).head<3>() = Vector<3>::Ones().normalized();
  return basis;
}

TfaSolid::TfaSolid(const Law<6>& law, int directions, std::optional<int> thinAxis)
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
  recovery_ = basis_ * inverseOf(energy) * basis_.transpose();
}

}  // namespace tomomech
