#pragma once
#include <array>
#include <bit>
#include <utility>

#include "core/extent.h"
#include "core/simd.h"
#include "materials/laws/linear.h"

namespace tomomech {

/// The trilinear voxel element, a pack of them at a time, in its Walsh modes 1, x, y, xy, z, xz, yz, xyz.
/// Bit a of a corner's or a mode's number stands for axis a. The strain is a sum of seven orthogonal polynomials,
/// so the energy is a weighted sum of seven independent terms, and no quadrature is needed.
template <class Real, int Components>
class Element {
 public:
  using Value = Pack<Real>;
  using Corners = std::array<std::array<Value, Components>, 8>;

  /// Running sums over elements, per unit element volume.
  struct Sums {
    Value work{};  ///< Nodal values times nodal forces.
    Strain<Value, Components> stress{};
  };

  /// `hourglass` scales all but the constant strain: 1 is full integration, 0 is the rotated scheme (Willot 2015).
  Element(const Spacing& spacing, double hourglass, const Voigt& meanStrain) {
    for (int axis = 0; axis < 3; ++axis) {
      const double slope = 1 / (4 * spacing[axis]);  // 2 / h, and the 1/8 that the butterflies leave out.
      slope_[axis] = static_cast<Real>(slope);
      weightedSlope_[0][axis] = static_cast<Real>(slope);
      weightedSlope_[1][axis] = static_cast<Real>(slope * hourglass / 3);
      weightedSlope_[2][axis] = static_cast<Real>(slope * hourglass / 9);
    }
    for (int entry = 0; entry < kStrains<Components>; ++entry) {
      meanStrain_[entry] = static_cast<Real>(meanStrain[entry]);
    }
  }

  [[nodiscard]] bool isCube() const { return slope_[0] == slope_[1] && slope_[0] == slope_[2]; }

  /// Turns the modes of the values into those of the forces, per unit element volume. `Cube` promises `isCube`.
  template <bool Cube, class Law>
  [[gnu::always_inline]] Corners respond(const Law& law, const Corners& modes, Sums& sums) const {
    Corners result{};
    if constexpr (Cube && Components == 3 && requires { law.lambda; }) {
      respondAsCube(law, modes, result, sums);
    } else {
      addTerms(law, modes, result, sums, std::make_integer_sequence<unsigned, 7>());
    }
    std::array<Value, Components> works{};
#pragma GCC unroll 21
    for (int item = Components; item < 8 * Components; ++item)
      works[item % Components] +=
          modes[item / Components][item % Components] * result[item / Components][item % Components];
#pragma GCC unroll 3
    for (int component = 1; component < Components; ++component) works[0] += works[component];
    sums.work += works[0];
    return result;
  }

  /// Corners to modes, or its transpose.
  template <bool Transposed>
  [[gnu::always_inline]] static void butterflies(Corners& values) {
#pragma GCC unroll 3
    for (int component = 0; component < Components; ++component) {
#pragma GCC unroll 3
      for (unsigned axis = 0; axis < 3; ++axis) butterfliesAlong<Transposed>(axis, component, values);
    }
  }

  template <bool Transposed>
  [[gnu::always_inline]] static void butterfliesAlong(unsigned axis, int component, Corners& values) {
#pragma GCC unroll 8
    for (unsigned low = 0; low < 8; ++low) {
      const unsigned high = low | 1U << axis;
      if (high == low) continue;
      const Value first = values[low][component];
      const Value second = values[high][component];
      values[low][component] = Transposed ? first - second : first + second;
      values[high][component] = Transposed ? first + second : second - first;
    }
  }

 private:
  /// A polynomial that holds an axis has no derivative along it.
  static constexpr unsigned activeStrains(unsigned term) {
    unsigned active = 0;
    for (int axis = 0; axis < 3; ++axis) {
      for (int component = 0; component < Components && (term >> axis & 1U) == 0; ++component) {
        active |= 1U << strainIndex(Components, component, axis);
      }
    }
    return active;
  }

  /// The sum of the terms for equal edges and an isotropic law, in which most products can be shared.
  template <class Law>
  [[gnu::always_inline]] void respondAsCube(const Law& law, const Corners& modes, Corners& result, Sums& sums) const {
    addTerm<0>(law, modes, result, sums);
    const Real weight = slope_[0] * weightedSlope_[1][0];
    const Value lambda = weight * law.lambda;
    const Value mu = weight * law.mu;
    const Value bending = lambda + 3 * mu;
    const Value warping = (lambda + 4 * mu) * (Real{1} / 3);
    const Value twist = modes[6][0] + modes[5][1] + modes[3][2];
#pragma GCC unroll 3
    for (unsigned axis = 0; axis < 3; ++axis) {
      const unsigned second = (axis + 1) % 3;
      const unsigned third = (axis + 2) % 3;
      // The stretches along the two other axes, as they vary along this one.
      const unsigned secondMode = 1U << axis | 1U << second;
      const unsigned thirdMode = 1U << axis | 1U << third;
      result[secondMode][second] = bending * modes[secondMode][second] + lambda * modes[thirdMode][third];
      result[thirdMode][third] = bending * modes[thirdMode][third] + lambda * modes[secondMode][second];
      const unsigned across = 7U ^ 1U << axis;
      result[across][axis] = mu * (twist + modes[across][axis]);
      result[7][axis] = warping * modes[7][axis];
    }
  }

  template <class Law, unsigned... Term>
  [[gnu::always_inline]] void addTerms(const Law& law, const Corners& modes, Corners& result, Sums& sums,
                                       std::integer_sequence<unsigned, Term...> /*terms*/) const {
    (addTerm<Term>(law, modes, result, sums), ...);
  }

  template <unsigned Term, class Law>
  [[gnu::always_inline]] void addTerm(const Law& law, const Corners& modes, Corners& result, Sums& sums) const {
    Strain<Value, Components> strain{};
#pragma GCC unroll 9
    for (int pair = 0; pair < 3 * Components; ++pair) {
      const int axis = pair / Components;
      const int component = pair % Components;
      if ((Term >> axis & 1U) != 0) continue;
      strain[strainIndex(Components, component, axis)] += slope_[axis] * modes[Term | 1U << axis][component];
    }
    if constexpr (Term == 0) {
#pragma GCC unroll 6
      for (int entry = 0; entry < kStrains<Components>; ++entry) strain[entry] += meanStrain_[entry];
    }
    const auto stress = law.template stress<activeStrains(Term)>(strain);
    if constexpr (Term == 0) {
#pragma GCC unroll 6
      for (int entry = 0; entry < kStrains<Components>; ++entry) sums.stress[entry] += stress[entry];
    }
#pragma GCC unroll 9
    for (int pair = 0; pair < 3 * Components; ++pair) {
      const int axis = pair / Components;
      const int component = pair % Components;
      if ((Term >> axis & 1U) != 0) continue;
      result[Term | 1U << axis][component] +=
          weightedSlope_[std::popcount(Term)][axis] * stress[strainIndex(Components, component, axis)];
    }
  }

  std::array<Real, 3> slope_{};
  std::array<std::array<Real, 3>, 3> weightedSlope_{};  ///< By the degree of the polynomial, then by axis.
  Strain<Real, Components> meanStrain_{};
};

}  // namespace tomomech
