#pragma once
#include <complex>
#include <vector>

#include "discretisation/elements/scheme_settings.h"
#include "fft/nodal_transform.h"

namespace tomomech {

/// The inverse of μ a I + (λ + μ) k kᵀ at each frequency, where k is the symbol of the divergence and a that of the
/// Laplacian, hourglass modes included. Unlike GreenFilter it keeps the bulk modulus out of those modes, so it does not
/// lock. With s and c the sine and cosine of half the angle, elements have k_x = 2 s_x c_y c_z / h_x, and the staggered
/// grid has k_x = 2 s_x / h_x once each component is shifted by half a cell.
template <class Real>
class NodalGreen {
 public:
  using Field = NodalField<Real, 3>;

  explicit NodalGreen(const SchemeSettings& settings)
      : boundary_(settings.boundary),
        slab_(boundary_.nodesOf(settings.cells)),
        staggered_(settings.kind == SchemeKind::staggered),
        transform_(slab_, boundary_) {
    const auto held = [&](int component) { return boundary_.dirichletFaces(3, component, 0); };
    transform_.hold({held(0), held(1), held(2)});
    for (int axis = 0; axis < 3; ++axis) tabulate(axis, settings.spacing[axis]);
  }

  double apply(const Field& forces, const Reference& reference, Field& values) {
    const auto [lambda, mu] = reference.elastic;
    const Medium medium{static_cast<Real>(1 + lambda / mu), static_cast<Real>(reference.hourglass / mu),
                        static_cast<Real>(normalisation_ / mu)};
    return transform_.filter(
        forces, values, [&](Index first, Real* block, Index each) { return filterBlock(medium, first, block, each); });
  }

 private:
  using Value = Pack<Real>;
  static constexpr Index kWidth = kBlockWidth<Real>;

  struct Medium {
    Real coupling, hourglass, compliance;
  };

  /// 2s/h, c and s²/3 of one axis, and the wave's weight in a product. All are zero in the padding.
  template <class Number>
  struct Factors {
    Number slope, mean, bend, weight;
  };

  void tabulate(int axis, double spacing) {
    normalisation_ /= static_cast<double>(periodOf(slab_.size()[axis], boundary_.isPeriodic()));
    for (const auto [sine, cosine, weight] : halfAngles(slab_.size(), axis, boundary_.isPeriodic())) {
      tables_[axis].push_back({static_cast<Real>(2 * sine / spacing), static_cast<Real>(staggered_ ? 1 : cosine),
                               static_cast<Real>(staggered_ ? 0 : sine * sine / 3), static_cast<Real>(weight)});
      shifts_[axis].emplace_back(cosine, sine);
    }
  }

  void shift(Index first, Real* block, Index blockLength, bool back) const {
    for (Index offset = 0; offset < kWidth; offset += 2) {
      const auto waves = wavesAt<Real>(slab_.size(), boundary_.isPeriodic(), first + offset);
      for (Index item = 0; waves && item < 3 * slab_.size()[2]; ++item) {
        const Index axis = item % 3;
        const std::complex<Real> turn = shifts_[axis][axis == 2 ? item / 3 : (*waves)[axis]];
        Real* const value = block + axis * blockLength + item / 3 * kWidth + offset;
        *reinterpret_cast<std::complex<Real>*>(value) *= back ? std::conj(turn) : turn;
      }
    }
  }

  double filterBlock(const Medium& medium, Index first, Real* block, Index blockLength) const {
    if (staggered_) shift(first, block, blockLength, false);
    double product = 0;
    for (Index offset = 0; offset < kWidth; offset += kLanes<Real>) {
      std::array<Factors<Value>, 2> columns{};
      for (int lane = 0; lane < kLanes<Real>; ++lane) {
        const auto waves = wavesAt<Real>(slab_.size(), boundary_.isPeriodic(), first + offset + lane);
        for (int axis = 0; waves && axis < 2; ++axis) {
          const Factors<Real>& from = tables_[axis][(*waves)[axis]];
          columns[axis].slope[lane] = from.slope;
          columns[axis].mean[lane] = from.mean;
          columns[axis].bend[lane] = from.bend;
          columns[axis].weight[lane] = from.weight;
        }
      }
      Value sum{};
      for (Index wave = 0; wave < slab_.size()[2]; ++wave) {
        const Factors<Real>& z = tables_[2][wave];
        sum += z.weight * solve(medium, columns[0], columns[1], z, block + wave * kWidth + offset, blockLength);
      }
      product += sumOfLanes<Real>(sum * columns[0].weight * columns[1].weight);
    }
    if (staggered_) shift(first, block, blockLength, true);
    return product;
  }

  /// In place. Returns force times displacement.
  [[gnu::always_inline]] Value solve(const Medium& medium, const Factors<Value>& x, const Factors<Value>& y,
                                     const Factors<Real>& z, Real* values, Index blockLength) const {
    const auto bending = [](const auto& along, const auto& b, const auto& c) {
      return along.slope * along.slope * (b.bend * (c.mean * c.mean + c.bend) + b.mean * b.mean * c.bend);
    };
    const std::array<Value, 3> wave = {x.slope * y.mean * z.mean, y.slope * x.mean * z.mean, z.slope * x.mean * y.mean};
    const Value squared = wave[0] * wave[0] + wave[1] * wave[1] + wave[2] * wave[2];
    const Value laplacian = squared + medium.hourglass * (bending(x, y, z) + bending(y, x, z) + bending(z, x, y));
    // The mean, the padding and hourglass modes without stiffness get no correction.
    const Value inverse = laplacian > 0 ? 1 / laplacian : Value{};
    const Value coupling = medium.coupling * inverse;
    const std::array<Value, 3> force = {loadPack(values), loadPack(values + blockLength),
                                        loadPack(values + 2 * blockLength)};
    const Value relief =
        coupling * (wave[0] * force[0] + wave[1] * force[1] + wave[2] * force[2]) / (1 + coupling * squared);
    Value work{};
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      // Free sides have no basis that couples the components.
      const Value moved = medium.compliance * inverse *
                          (boundary_.isSpecimen() ? force[axis] / (1 + coupling * wave[axis] * wave[axis])
                                                  : force[axis] - relief * wave[axis]);
      storePack(values + axis * blockLength, moved);
      work += moved * force[axis];
    }
    return work;
  }

  Boundary boundary_;
  Slab slab_;
  bool staggered_;
  double normalisation_ = 1;
  std::array<std::vector<Factors<Real>>, 3> tables_;
  std::array<std::vector<std::complex<Real>>, 3> shifts_;
  NodalTransform<Real, 3> transform_;
};

}  // namespace tomomech
