#pragma once
#include <functional>
#include <optional>

#include "fft/mirror_transform.h"
#include "fft/slab_transform.h"

namespace tomomech {

/// One wave along one axis of a grid of nodes. On a grid with faces it is a wave of the reflection, twice as long.
struct HalfAngle {
  double sine, cosine;  ///< Of half the phase from one node to the next. The highest frequency has an exact zero.
  double weight;        ///< Of the wave in a product of two fields.
};

constexpr Index periodOf(Index nodes, bool periodic) { return periodic ? nodes : 2 * (nodes - 1); }

std::vector<HalfAngle> halfAngles(const Extent& nodes, int axis, bool periodic);

/// The waves along x and y of an offset within a transformed plane, unless it lies in the padding.
template <class Real>
std::optional<std::array<Index, 2>> wavesAt(const Extent& nodes, bool periodic, Index offset) {
  const Index x = offset % paddedRow<Real>(nodes[0]) / (periodic ? 2 : 1);
  const Index y = offset / paddedRow<Real>(nodes[0]);
  if ((periodic ? 2 * x > nodes[0] : x >= nodes[0]) || y >= nodes[1]) return std::nullopt;
  return std::array{x, y};
}

/// The transform in which a uniform material's operator is diagonal: the FFT on a periodic grid, and the DCT or the
/// DST across faces.
template <class Real, int Components>
class NodalTransform {
 public:
  using Field = NodalField<Real, Components>;
  /// As the filter of LineBlocks.
  using Filter = std::function<double(Index, Real*, Index)>;

  /// Values that are `centred` lie in the cells.
  NodalTransform(const Slab& slab, const Boundary& boundary, bool centred = false);

  /// It changes nothing on a periodic grid.
  void hold(const std::array<DirichletFaces, Components>& held);

  /// Takes a field there, through the filter and back, and sums what the filter returns. The two may be one.
  double filter(const Field& from, Field& to, const Filter& filter);

  /// The same in three stages, for callers that work on each plane while it is in cache. The first and the last are
  /// safe to call from the threads of a parallel region.
  void forwardPlane(Real* plane, int component);
  double filterLines(Field& field, const Filter& filter);
  void inversePlane(Real* plane, int component);

 private:
  Index planes_;
  std::optional<SlabTransform<Real, Components>> periodic_;
  std::optional<MirrorTransform<Real, Components>> mirrored_;
};

}  // namespace tomomech
