#pragma once
// The Green operator of an isotropic material depends on a wave only through the products of four components of its
// direction. So sums of it over waves need fifteen numbers, whatever the material.
#include "fft/wave_transform.h"

namespace tomomech {

constexpr int kQuartics = 15;
using Quartics = std::array<double, kQuartics>;

/// The position of the product that holds y and z so often, and x for the rest. app/mechanics/green.ts agrees.
constexpr int quarticIndex(int y, int z) { return (y + z) * (y + z + 1) / 2 + z; }

/// The products for the direction of a vector, times `weight`, are added. A zero vector adds nothing.
inline void addQuartics(const Spacing& vector, double weight, Quartics& sums) {
  const auto [x, y, z] = vector;
  const double squared = x * x + y * y + z * z;
  if (squared == 0) return;
  const double scale = weight / (squared * squared);
  const auto [xx, xy, xz, yy, yz, zz] = std::array{x * x, x * y, x * z, y * y, y * z, z * z};
  const Quartics products = {xx * xx, xx * xy, xx * xz, xx * yy, xx * yz, xx * zz, xy * yy, xy * yz,
                             xy * zz, xz * zz, yy * yy, yy * yz, yy * zz, yz * zz, zz * zz};
  for (int product = 0; product < kQuartics; ++product) sums[product] += scale * products[product];
}

/// The highest frequency of an axis has no sign, so the products that are odd in it average to zero.
inline void dropUnsigned(const WaveTransform& transform, const Extent& wave, Quartics& quartics) {
  if (!transform.isHighest(wave)) return;
  for (int y = 0; y <= 4; ++y) {
    for (int z = 0; y + z <= 4; ++z) {
      const std::array powers = {4 - y - z, y, z};
      for (int axis = 0; axis < 3; ++axis) {
        if (powers[axis] % 2 == 1 && transform.isHighest(wave, axis)) quartics[quarticIndex(y, z)] = 0;
      }
    }
  }
}

}  // namespace tomomech
