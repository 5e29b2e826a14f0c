#pragma once
#include <bit>
#include <cmath>

#include "discretisation/elements/element.h"
#include "discretisation/green/nodal_green.h"
#include "discretisation/schemes/scheme.h"

namespace tomomech {

/// Trilinear elements in their Walsh modes, with one material point or eight.
template <class Real>
class ElementScheme final : public Scheme<Real> {
 public:
  using Field = NodalField<Real, 3>;

  explicit ElementScheme(const SchemeSettings& settings)
      : slab_(settings.boundary.nodesOf(settings.cells)),
        cellsInRow_(settings.cells[0]),
        onePoint_(settings.points() == 1),
        sharesVolume_(!settings.finite),
        green_(settings) {
    for (int axis = 0; axis < 3; ++axis) slopes_[axis] = static_cast<Real>(1 / (4 * settings.spacing[axis]));
    // With these weights the squared amplitudes add up to the mean square of the gradient's variation in the element.
    for (int position = 0; position < 4; ++position) {
      const unsigned mode = kHourglass[position];
      double sum = 0;
      for (unsigned axis = 0; axis < 3; ++axis) sum += (mode >> axis & 1U) * slopes_[axis] * slopes_[axis];
      weights_[position] = static_cast<Real>(std::sqrt(sum / (mode == 7 ? 9 : 3)));
    }
  }

  [[nodiscard]] Index planes() const override { return slab_.planes(); }

  void gather(const Field& values, Index y, Index z, PointRows<Real>& rows) const override {
    const auto edges = edgesOf(values, y, z);
    const Index componentStride = values.planeLength() / 3;
    for (Index x = 0; x < cellsInRow_; x += kLanes<Real>) {
      Modes modes;
#pragma GCC unroll 24
      for (int item = 0; item < 24; ++item) {
        modes[item / 3][item % 3] = loadPack(edges[item / 6] + item % 3 * componentStride + x + item / 3 % 2);
      }
      Element<Real, 3>::template butterflies<false>(modes);
      onePoint_ ? exchangeCentre<false>(modes, rows, x) : gatherPoints(modes, rows, x);
    }
  }

  void scatter(PointRows<Real>& rows, Index y, Index z, Field& forces) const override {
    const auto edges = edgesOf(forces, y, z);
    const Index componentStride = forces.planeLength() / 3;
    // Forces on the far corners belong to the next node along x, and those of the last lane to the next pack.
    std::array<Value, 12> carried{};
    for (Index x = 0; x < rows.length(); x += kLanes<Real>) {
      Modes modes{};
      if (x < cellsInRow_) onePoint_ ? exchangeCentre<true>(modes, rows, x) : scatterPoints(modes, rows, x);
      Element<Real, 3>::template butterflies<true>(modes);
#pragma GCC unroll 12
      for (std::size_t line = 0; line < 12; ++line) {
        Real* const nodes = edges[line / 3] + line % 3 * componentStride + x;
        const Value& far = modes[line / 3 * 2 + 1][line % 3];
        storePack(nodes, loadPack(nodes) + modes[line / 3 * 2][line % 3] + shiftIn<Real>(carried[line], far));
        carried[line] = far;
      }
    }
    for (int line = 0; line < 12; ++line) {
      Real* const nodes = edges[line / 3] + line % 3 * componentStride;
      nodes[0] += std::exchange(nodes[slab_.size()[0]], Real{0});
    }
  }

  double precondition(const Field& forces, const Reference& reference, Field& values) override {
    return green_.apply(forces, reference, values);
  }

  void cornerDisplacements(const Field& values, Field& nodes) override {
    std::copy(values.plane(0), values.plane(planes()), nodes.plane(0));
  }

 private:
  using Value = Pack<Real>;
  using Modes = typename Element<Real, 3>::Corners;
  static constexpr std::array<unsigned, 4> kHourglass = {3, 5, 6, 7};

  /// The first component of the four node rows around a row of cells: bit 0 is the step in y, bit 1 in z.
  template <class Nodes>
  [[nodiscard]] auto edgesOf(Nodes& field, Index y, Index z) const {
    const Index nextY = nextAround(y, slab_.size()[1]);
    const Index nextZ = slab_.above(z);
    return std::array{field.row(z, 0, y), field.row(z, 0, nextY), field.row(nextZ, 0, y), field.row(nextZ, 0, nextY)};
  }

  template <bool ToModes>
  [[gnu::always_inline]] void exchangeCentre(Modes& modes, PointRows<Real>& rows, Index x) const {
    Real* const first = rows.line(0, 0) + x;
    const Index length = rows.length();
#pragma GCC unroll 21
    for (int line = 0; line < 21; ++line) {
      Value& mode = line < 9 ? modes[1U << line % 3][line / 3] : modes[kHourglass[line / 3 - 3]][line % 3];
      const Real factor = line < 9 ? slopes_[line % 3] : weights_[line / 3 - 3];
      if constexpr (ToModes) {
        mode = factor * loadPack(first + line * length);
      } else {
        storePack(first + line * length, factor * mode);
      }
    }
  }

  /// What a mode adds to the derivative along an axis at a Gauss point.
  [[nodiscard]] Real influence(unsigned mode, unsigned axis, unsigned point) const {
    constexpr std::array<double, 3> kPowers = {1, std::numbers::inv_sqrt3, 1.0 / 3};
    const unsigned across = mode & ~(1U << axis);
    const Real size = static_cast<Real>(kPowers[std::popcount(across)]) * slopes_[axis];
    return std::popcount(across & ~point) % 2 == 0 ? size : -size;
  }

  /// Gives each point the mean trace of all. It is its own transpose.
  static void shareVolume(PointRows<Real>& rows, Index x) {
    std::array<Value, 8> traces{};
    Value mean{};
    for (Index item = 0; item < 24; ++item) traces[item / 3] += loadPack(rows.line(item / 3, item % 3 * 4) + x);
    for (const Value& trace : traces) mean += trace / 8;
    for (Index item = 0; item < 24; ++item) {
      Real* const normal = rows.line(item / 3, item % 3 * 4) + x;
      storePack(normal, loadPack(normal) + (mean - traces[item / 3]) / 3);
    }
  }

  [[gnu::noinline]] void gatherPoints(Modes modes, PointRows<Real>& rows, Index x) const {
    for (unsigned point = 0; point < 8; ++point) {
#pragma GCC unroll 9
      for (unsigned entry = 0; entry < 9; ++entry) {
        Value sum{};
#pragma GCC unroll 7
        for (unsigned mode = 1; mode < 8; ++mode) {
          if ((mode >> entry % 3 & 1U) != 0) sum += influence(mode, entry % 3, point) * modes[mode][entry / 3];
        }
        storePack(rows.line(point, entry) + x, sum);
      }
    }
    if (sharesVolume_) shareVolume(rows, x);
  }

  [[gnu::always_inline]] void scatterPoints(Modes& modes, PointRows<Real>& rows, Index x) const {
    if (sharesVolume_) shareVolume(rows, x);
    for (unsigned point = 0; point < 8; ++point) {
#pragma GCC unroll 9
      for (unsigned entry = 0; entry < 9; ++entry) {
        const Value stress = loadPack(rows.line(point, entry) + x);
#pragma GCC unroll 7
        for (unsigned mode = 1; mode < 8; ++mode) {
          if ((mode >> entry % 3 & 1U) != 0) modes[mode][entry / 3] += influence(mode, entry % 3, point) * stress;
        }
      }
    }
  }

  Slab slab_;
  Index cellsInRow_;
  bool onePoint_, sharesVolume_;
  std::array<Real, 3> slopes_{};
  std::array<Real, 4> weights_{};
  NodalGreen<Real> green_;
};

}  // namespace tomomech
