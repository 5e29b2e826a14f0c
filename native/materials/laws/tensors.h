#pragma once
#include <numbers>

#include "materials/laws/law.h"

namespace tomomech {

/// Takes the norm of a stress deviator to the von Mises stress.
inline constexpr double kRootThreeHalves = std::numbers::sqrt3 / std::numbers::sqrt2;

/// Takes a tensor component to its Mandel entry.
constexpr double mandelWeight(int entry) { return entry < 3 ? 1 : std::numbers::sqrt2; }

/// Of the symmetric part.
inline Vector<6> toMandel(const Matrix<3>& tensor) {
  const auto shear = [&](int i, int j) { return (tensor(i, j) + tensor(j, i)) * (std::numbers::sqrt2 / 2); };
  return {tensor(0, 0), tensor(1, 1), tensor(2, 2), shear(1, 2), shear(0, 2), shear(0, 1)};
}

inline Matrix<3> fromMandel(const Vector<6>& mandel) {
  const Vector<3> shear = mandel.tail<3>() * (std::numbers::sqrt2 / 2);
  return Matrix<3>{{mandel[0], shear[2], shear[1]}, {shear[2], mandel[1], shear[0]}, {shear[1], shear[0], mandel[2]}};
}

inline Vector<9> toRows(const Matrix<3>& tensor) {
  const Matrix<3> transposed = tensor.transpose();
  return Vector<9>(transposed.data());
}

inline Matrix<3> fromRows(const Vector<9>& rows) { return Matrix<3>(rows.data()).transpose(); }

inline Matrix<3> deformationOf(const Vector<9>& gradient) { return fromRows(gradient) + Matrix<3>::Identity(); }

inline Vector<6> deviator(Vector<6> mandel) {
  mandel.head<3>().array() -= (mandel[0] + mandel[1] + mandel[2]) * (1.0 / 3);
  return mandel;
}

inline Vector<6> isotropicStress(const Lame& elastic, const Vector<6>& strain) {
  Vector<6> stress = 2 * elastic.mu * strain;
  stress.head<3>().array() += elastic.lambda * (strain[0] + strain[1] + strain[2]);
  return stress;
}

/// Adds the isotropic Mandel stiffness.
inline void addIsotropic(Matrix<6>& matrix, const Lame& elastic) {
  matrix.topLeftCorner<3, 3>().array() += elastic.lambda;
  matrix.diagonal().array() += 2 * elastic.mu;
}

inline Matrix<6> isotropicMatrix(const Lame& elastic) {
  Matrix<6> matrix = Matrix<6>::Zero();
  addIsotropic(matrix, elastic);
  return matrix;
}

/// The same bulk modulus, with `loss` taken off the shear modulus.
constexpr Lame softenedInShear(const Lame& elastic, double loss) {
  return {elastic.lambda + 2 * loss / 3, elastic.mu - loss};
}

}  // namespace tomomech
