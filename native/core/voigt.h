#pragma once
#include <array>

namespace tomomech {

// Elasticity and conduction are one problem with three unknowns a node or one. Both use the words of elasticity:
// for conduction, read temperature for displacement, its gradient for strain and the negative flux for stress.

/// Order xx, yy, zz, yz, xz, xy, with engineering shear strains. Conduction uses the first three entries.
using Voigt = std::array<double, 6>;
/// Takes a Voigt strain to a Voigt stress. Conduction uses the upper left 3×3 block; the rest is zero.
using Moduli = std::array<Voigt, 6>;

constexpr int strainCount(int components) { return components == 3 ? 6 : 3; }
/// For the bounds of unrolled loops: GCC ignores the pragma where the bound is a call.
template <int Components>
constexpr int kStrains = strainCount(Components);

/// The Voigt entry that holds the derivative of `component` along `axis`.
constexpr int strainIndex(int components, int component, int axis) {
  return components == 1 || component == axis ? axis : 6 - component - axis;
}

constexpr Voigt multiply(const Moduli& matrix, const Voigt& vector) {
  Voigt product{};
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) product[row] += matrix[row][column] * vector[column];
  }
  return product;
}

constexpr void addScaled(Moduli& sum, double factor, const Moduli& term) {
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) sum[row][column] += factor * term[row][column];
  }
}

/// Lamé's constants. For conduction `lambda` is zero and `mu` is the conductivity.
struct Lame {
  double lambda, mu;
};

/// The nearest isotropic material, by averaging over all rotations.
constexpr Lame isotropicPart(int components, const Moduli& moduli) {
  const double diagonal = moduli[0][0] + moduli[1][1] + moduli[2][2];
  if (components == 1) return {0, diagonal / 3};
  const double coupling = moduli[0][1] + moduli[0][2] + moduli[1][2];
  const double shear = moduli[3][3] + moduli[4][4] + moduli[5][5];
  return {(diagonal + 4 * coupling - 2 * shear) / 15, (diagonal - coupling + 3 * shear) / 15};
}

constexpr bool isIsotropic(int components, const Moduli& moduli) {
  const auto [lambda, mu] = isotropicPart(components, moduli);
  const double diagonal = components == 1 ? mu : lambda + 2 * mu;
  for (int row = 0; row < strainCount(components); ++row) {
    for (int column = row; column < strainCount(components); ++column) {
      const double onDiagonal = row < 3 ? diagonal : mu;
      const double offDiagonal = column < 3 ? lambda : 0;
      const double difference = moduli[row][column] - (row == column ? onDiagonal : offDiagonal);
      if (difference > 1e-12 * mu || difference < -1e-12 * mu) return false;
    }
  }
  return true;
}

}  // namespace tomomech
