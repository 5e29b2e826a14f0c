#pragma once
#include <algorithm>
#include <cmath>

#include "materials/laws/tensors.h"

namespace tomomech {

/// A displacement gradient, row by row, as a law of this size takes it. `Number` is a scalar or a pack of `Real`.
template <int Size, class Real, class Number>
[[gnu::always_inline]] inline std::array<Number, Size> strainOf(const std::array<Number, 9>& gradient) {
  if constexpr (Size == 9) {
    return gradient;
  } else {
    constexpr auto kWeight = static_cast<Real>(std::numbers::sqrt2 / 2);
    return {gradient[0],
            gradient[4],
            gradient[8],
            kWeight * (gradient[5] + gradient[7]),
            kWeight * (gradient[2] + gradient[6]),
            kWeight * (gradient[1] + gradient[3])};
  }
}

/// The transpose of `strainOf`.
template <int Size, class Real, class Number>
[[gnu::always_inline]] inline Number rowEntry(const Number* tensor, int entry) {
  if (Size == 9) return tensor[entry];
  const Number& value = tensor[strainIndex(3, entry / 3, entry % 3)];
  return entry % 4 == 0 ? value : static_cast<Real>(std::numbers::sqrt2 / 2) * value;
}

/// How a tangent acts on symmetric gradients.
template <int Size>
[[gnu::always_inline]] inline decltype(auto) symmetricPart(const Matrix<Size>& tangent) {
  if constexpr (Size == 6) {
    return tangent;
  } else {
    Matrix<6> part = Matrix<6>::Zero();
#pragma GCC unroll 81
    for (int item = 0; item < 81; ++item) {
      const int row = strainIndex(3, item / 27, item / 9 % 3);
      const int column = strainIndex(3, item / 3 % 3, item % 3);
      part(row, column) += tangent(item / 9, item % 9) * (1 / (mandelWeight(row) * mandelWeight(column)));
    }
    return part;
  }
}

inline double bulkOf(const Matrix<6>& tangent) { return tangent.topLeftCorner<3, 3>().sum() * (1.0 / 9); }
inline double shearOf(const Matrix<6>& tangent) { return (tangent.trace() - 3 * bulkOf(tangent)) * 0.1; }

/// A lower bound of the shear modulus in the softest direction, from the mean and the spread of the five deviatoric
/// eigenvalues (Wolkowicz and Styan 1980). It is exact for von Mises flow, where four of them are equal.
inline double softestShearOf(const Matrix<6>& tangent) {
  const double swelling = 3 * bulkOf(tangent);
  const double coupled = tangent.leftCols<3>().rowwise().sum().squaredNorm() * (1.0 / 3);
  const double shear = shearOf(tangent);
  const double variance = (tangent.squaredNorm() - 2 * coupled + swelling * swelling) * 0.2 - 4 * shear * shear;
  return shear - std::sqrt(std::max(0.0, variance));
}

}  // namespace tomomech
