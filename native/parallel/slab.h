#pragma once
#include <algorithm>

#include "core/buffer.h"
#include "core/extent.h"
#include "parallel/ranks.h"

namespace tomomech {

/// The z-planes of a periodic grid that this rank owns, and all that it exchanges with the owners of the rest.
/// With SlabTransform it is the seam for distributed runs. A rank that is alone owns every plane, so its neighbour is
/// itself.
class Slab {
 public:
  /// `size` counts the nodes. Among several ranks, each needs two planes or more.
  explicit Slab(const Extent& size)
      : size_(size),
        ranks_(ranks::count()),
        firstPlane_(firstPlaneOf(ranks::own())),
        planes_(firstPlaneOf(ranks::own() + 1) - firstPlane_) {
    if (size[2] < 2 * ranks_) ranks::requireAlone("a grid this thin");
  }

  /// Of the whole grid.
  [[nodiscard]] const Extent& size() const { return size_; }
  [[nodiscard]] Index firstPlane() const { return firstPlane_; }
  [[nodiscard]] Index planes() const { return planes_; }
  [[nodiscard]] Index firstPlaneOf(int rank) const { return size_[2] * rank / ranks_; }
  [[nodiscard]] bool isShared() const { return ranks_ > 1; }
  /// What lies in this slab of the nodes, or of a box of cells that starts at the grid's first corner.
  [[nodiscard]] Extent partOf(const Extent& box) const {
    return {box[0], box[1], std::clamp<Index>(box[2] - firstPlane_, 0, planes_)};
  }
  /// The plane after `z`, for solvers that use a halo only where the grid is shared.
  [[nodiscard]] Index above(Index z) const { return isShared() ? z + 1 : nextAround(z, planes_); }

  /// The total over all slabs, of a number or of an array of them.
  template <class Value>
  [[nodiscard]] Value sum(const Value& local) const {
    return isShared() ? ranks::sum(local) : local;
  }

  /// Fills the halo plane with the first plane of the slab above.
  template <class Field>
  void fetchHalo(Field& field) const {
    std::copy_n(field.plane(0), field.planeLength(), field.plane(planes_));
    passHalo(-1, field);
  }

  /// Adds the halo plane to the first plane of the slab above, and leaves it arbitrary.
  template <class Field>
  void returnHalo(Field& field) const {
    passHalo(1, field);
    std::transform(field.plane(0), field.plane(1), field.plane(planes_), field.plane(0), std::plus<>());
  }

 private:
  template <class Field>
  void passHalo(int step, Field& field) const {
    if (isShared())
      ranks::transport().pass(step, std::as_writable_bytes(std::span(field.plane(planes_), field.planeLength())));
  }

  Extent size_;
  Index ranks_, firstPlane_, planes_;
};

/// Values in a padded row: room for the periodic copy of the first node and for an in-place real transform,
/// rounded up to whole cache lines. app/studies/linear/plan.ts counts with the same rule.
template <class Real>
constexpr Index paddedRow(Index length) {
  constexpr Index line = 64 / sizeof(Real);
  return divideUp(length + 2, line) * line;
}

/// Values on the nodes of a slab and on one halo plane above it, ordered plane, component, row, x.
template <class Real, int Components>
class NodalField {
 public:
  /// Components and planes that lie whole pages apart would compete for the same few sets of the cache, so there each
  /// component ends with a spare row of zeros.
  explicit NodalField(const Slab& slab)
      : NodalField({slab.size()[0], slab.size()[1] + static_cast<Index>(fillsPages(slab.size())), 0},
                   slab.planes() + 1) {}
  /// Never with a spare row, which checkpoints rely on.
  NodalField(const Extent& size, Index planes)
      : length_(size[0]),
        rows_(size[1]),
        stride_(paddedRow<Real>(size[0])),
        // The last vector load of a row reaches one value into the next.
        values_(planes * Components * rows_ * stride_ + 1) {}

  /// Scratch planes of the same shape.
  [[nodiscard]] NodalField planesLike(Index planes) const { return {{length_, rows_, 0}, planes}; }

  [[nodiscard]] Index stride() const { return stride_; }
  [[nodiscard]] Index planeLength() const { return Components * rows_ * stride_; }
  [[nodiscard]] Real* plane(Index z) { return values_.data() + z * planeLength(); }
  [[nodiscard]] const Real* plane(Index z) const { return values_.data() + z * planeLength(); }
  [[nodiscard]] Real* row(Index z, int component, Index y) { return plane(z) + (component * rows_ + y) * stride_; }
  [[nodiscard]] const Real* row(Index z, int component, Index y) const {
    return plane(z) + (component * rows_ + y) * stride_;
  }

  /// Copies the first node of each row behind its last, where the element kernel looks for it.
  void closeRows(Index z) {
    for (Real* values = plane(z); values != plane(z + 1); values += stride_) values[length_] = values[0];
  }

 private:
  static bool fillsPages(const Extent& size) {
    return size[1] >= 32 && size[1] * paddedRow<Real>(size[0]) * sizeof(Real) % 2048 == 0;
  }

  Index length_, rows_, stride_;
  Buffer<Real> values_;
};

}  // namespace tomomech
