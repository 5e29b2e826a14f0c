#pragma once
#include <array>

#include "core/voigt.h"

namespace tomomech {

// Linear laws for the element kernel. `Value` is a pack of cells. Bit i of `Active` says that strain entry i can be
// other than zero; the higher modes of an element have few such entries, and the rest costs nothing.

template <class Value, int Components>
using Strain = std::array<Value, kStrains<Components>>;

template <class Value, int Components>
struct IsotropicLaw {
  Value lambda, mu;

  template <unsigned Active>
  [[nodiscard, gnu::always_inline]] Strain<Value, Components> stress(const Strain<Value, Components>& strain) const {
    Strain<Value, Components> result{};
    if constexpr (Components == 3) result[0] = result[1] = result[2] = lambda * (strain[0] + strain[1] + strain[2]);
#pragma GCC unroll 6
    for (int entry = 0; entry < kStrains<Components>; ++entry) {
      if ((Active >> entry & 1U) != 0) result[entry] += (Components == 3 && entry < 3 ? mu + mu : mu) * strain[entry];
    }
    return result;
  }
};

/// Where entry (row, column) of a symmetric matrix lies when only one triangle is stored.
constexpr int triangleIndex(int row, int column) {
  return row < column ? column * (column + 1) / 2 + row : row * (row + 1) / 2 + column;
}

constexpr int triangleLength(int components) { return triangleIndex(strainCount(components), 0); }

template <class Value, int Components>
struct AnisotropicLaw {
  std::array<Value, triangleLength(Components)> moduli;

  template <unsigned Active>
  [[nodiscard, gnu::always_inline]] Strain<Value, Components> stress(const Strain<Value, Components>& strain) const {
    Strain<Value, Components> result{};
#pragma GCC unroll 6
    for (int column = 0; column < kStrains<Components>; ++column) {
      if ((Active >> column & 1U) == 0) continue;
#pragma GCC unroll 6
      for (int row = 0; row < kStrains<Components>; ++row) {
        result[row] += moduli[triangleIndex(row, column)] * strain[column];
      }
    }
    return result;
  }
};

}  // namespace tomomech
