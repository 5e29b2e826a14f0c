#pragma once
#include <vector>

#include "core/simd.h"
#include "discretisation/elements/linear_operator.h"
#include "fft/nodal_transform.h"

namespace tomomech {

/// The exact inverse of the element operator for a uniform isotropic material of unit shear modulus, in Fourier space
/// (Leuschner and Fritzen 2018). It is rebuilt at each frequency from one short table an axis.
///
/// With s and c the sine and cosine of half the angle and g = 2 / h, the gradients of the shape functions give
///   M_aa = g_a² s_a² [c_b² c_c² + ρ (s_b² c_c² / 3 + c_b² s_c² / 3 + s_b² s_c² / 9)]
///   M_ab = g_a s_a c_a g_b s_b c_b [c_c² + ρ s_c² / 3]
/// and the operator is tr(M) I + (1 + λ/μ) M for elasticity, tr(M) for conduction. Face fluxes have
/// M_aa = g_a² s_a². On a grid with faces the angles are those of its reflection, which is twice as long.
template <class Real, int Components>
class GreenFilter {
 public:
  /// `size` counts the nodes.
  GreenFilter(const Extent& size, const Discretisation& grid, const Lame& reference)
      : size_(size),
        boundary_(grid.boundary),
        hourglass_(static_cast<Real>(grid.faceFlux ? 0 : grid.hourglass)),
        coupling_(static_cast<Real>(1 + reference.lambda / reference.mu)) {
    for (int axis = 0; axis < 3; ++axis) {
      normalisation_ /= static_cast<Real>(periodOf(size[axis], boundary_.isPeriodic()));
      const double slope = 2 / grid.spacing[axis];
      for (const auto [sine, cosine, weight] : halfAngles(size, axis, boundary_.isPeriodic())) {
        tables_[axis].push_back({static_cast<Real>(slope * slope * sine * sine),
                                 static_cast<Real>(slope * sine * cosine),
                                 static_cast<Real>(grid.faceFlux ? 1 : cosine * cosine),
                                 static_cast<Real>(sine * sine / 3), static_cast<Real>(weight)});
      }
    }
  }

  /// A sine along an axis stands for −i times a Fourier coefficient, so two more of them turn a component's sign.
  /// Free sides have no such basis. There each component is preconditioned on its own.
  void couple(const std::array<DirichletFaces, Components>& held) {
    if constexpr (Components == 3) {
      const auto sines = [&](int component) { return std::ranges::count(held[component], true); };
      for (int third = 0; third < 3; ++third) {
        const Real sign = sines((third + 1) % 3) == sines((third + 2) % 3) ? 1 : -1;
        pairSigns_[third] = boundary_.isSpecimen() ? 0 : sign;
      }
    }
  }

  /// The filter of a NodalTransform. Returns the block's share of residual times preconditioned residual.
  double operator()(Index first, Real* block, Index blockLength) const {
    double product = 0;
    for (Index offset = 0; offset < kWidth; offset += kLanes<Real>) {
      const Columns columns = describe(first + offset);
      Value sum{};
      // The opposite wave along z has the same compliance, but for the sign that couples z to x and y.
      const Index waves = boundary_.isPeriodic() ? size_[2] / 2 + 1 : size_[2];
      for (Index wave = 0; wave < waves; ++wave) {
        const Compliance compliance = invert(columns.x, columns.y, tables_[2][wave]);
        Value work = apply<false>(compliance, block + wave * kWidth + offset, blockLength);
        if (const Index opposite = size_[2] - wave; wave > 0 && opposite >= waves)
          work += apply<true>(compliance, block + opposite * kWidth + offset, blockLength);
        sum += tables_[2][wave].weight * work;
      }
      product += sumOfLanes<Real>(sum * columns.x.weight * columns.y.weight);
    }
    return product;
  }

 private:
  using Value = Pack<Real>;
  static constexpr Index kWidth = kBlockWidth<Real>;

  /// g²s², gsc, c² and s²/3 of one axis, and the wave's weight in a product. All are zero in the padding.
  template <class Number>
  struct Factors {
    Number along, mixed, mean, bend, weight;
  };

  /// A symmetric matrix in Voigt's order, or a scalar.
  using Compliance = std::array<Value, Components == 1 ? 1 : 6>;

  struct Columns {
    Factors<Value> x, y;
  };

  [[nodiscard]] Columns describe(Index first) const {
    const auto setLane = [](Factors<Value>& to, int lane, const Factors<Real>& from) {
      to.along[lane] = from.along;
      to.mixed[lane] = from.mixed;
      to.mean[lane] = from.mean;
      to.bend[lane] = from.bend;
      to.weight[lane] = from.weight;
    };
    Columns columns{};
    for (int lane = 0; lane < kLanes<Real>; ++lane) {
      const auto waves = wavesAt<Real>(size_, boundary_.isPeriodic(), first + lane);
      if (!waves) continue;
      setLane(columns.x, lane, tables_[0][(*waves)[0]]);
      setLane(columns.y, lane, tables_[1][(*waves)[1]]);
    }
    return columns;
  }

  template <class First, class Second>
  [[nodiscard, gnu::always_inline]] auto across(const First& b, const Second& c) const {
    return b.mean * c.mean + hourglass_ * (b.bend * c.mean + b.mean * c.bend + b.bend * c.bend);
  }

  /// Turns forces into displacements, in place, and returns their product.
  template <bool Opposite>
  [[gnu::always_inline]] static Value apply(const Compliance& compliance, Real* values, Index stride) {
    std::array<Value, Components> force;
    for (int component = 0; component < Components; ++component)
      force[component] = loadPack(values + component * stride);
    Value work{};
#pragma GCC unroll 3
    for (int row = 0; row < Components; ++row) {
      Value moved{};
#pragma GCC unroll 3
      for (int column = 0; column < Components; ++column) {
        const Value term = compliance[strainIndex(Components, row, column)] * force[column];
        moved += Opposite && (row == 2) != (column == 2) ? -term : term;
      }
      storePack(values + row * stride, moved);
      work += moved * force[row];
    }
    return work;
  }

  [[nodiscard, gnu::always_inline]] Compliance invert(const Factors<Value>& x, const Factors<Value>& y,
                                                      const Factors<Real>& z) const {
    const Value xx = x.along * across(y, z);
    const Value yy = y.along * across(x, z);
    const Value zz = z.along * across(x, y);
    const Value trace = xx + yy + zz;
    // The mean, the hourglass modes and the padding have no stiffness and get no correction.
    const Value inverseTrace = trace > 0 ? 1 / trace : Value{};
    if constexpr (Components == 1) {
      return {inverseTrace * normalisation_};
    } else {
      // Dividing by the trace first keeps the determinant near one at every frequency.
      const Value scale = coupling_ * inverseTrace;
      const Value a = 1 + scale * xx;
      const Value b = 1 + scale * yy;
      const Value c = 1 + scale * zz;
      const Value ab = pairSigns_[2] * scale * (x.mixed * y.mixed) * (z.mean + hourglass_ * z.bend);
      const Value ac = pairSigns_[1] * scale * (x.mixed * (y.mean + hourglass_ * y.bend)) * z.mixed;
      const Value bc = pairSigns_[0] * scale * (y.mixed * (x.mean + hourglass_ * x.bend)) * z.mixed;
      const Value inverseA = b * c - bc * bc;
      const Value inverseAB = ac * bc - ab * c;
      const Value inverseAC = ab * bc - ac * b;
      const Value inverseBC = ab * ac - a * bc;
      const Value factor = normalisation_ * inverseTrace / (a * inverseA + ab * inverseAB + ac * inverseAC);
      return {factor * inverseA,  factor * (a * c - ac * ac), factor * (a * b - ab * ab),
              factor * inverseBC, factor * inverseAC,         factor * inverseAB};
    }
  }

  Extent size_;
  Boundary boundary_;
  Real hourglass_, coupling_, normalisation_ = 1;
  std::array<Real, 3> pairSigns_ = {1, 1, 1};  ///< By the component that is not in the pair.
  std::array<std::vector<Factors<Real>>, 3> tables_;
};

}  // namespace tomomech
