#pragma once
#include <omp.h>

#include "grid/boundary.h"
#include "grid/reflected_lines.h"
#include "grid/slab_transform.h"

namespace tomomech {

/// The counterpart of SlabTransform for a grid with faces: sines across the faces that are held, cosines across the
/// rest. The spectrum is real, and has the shape of the field.
template <class Real, int Components>
class MirrorTransform {
 public:
  using Field = NodalField<Real, Components>;

  MirrorTransform(const Slab& slab, bool centred)
      : slab_(slab),
        stride_(paddedRow<Real>(slab.size()[0])),
        alongX_(slab.size()[0] - 1, centred, planningEffort(slab.size())),
        alongY_(slab.size()[1] - 1, centred, planningEffort(slab.size())),
        alongZ_(slab.size()[2] - 1, centred, planningEffort(slab.size())),
        scratchLength_(std::max({alongX_.blockLength(), alongY_.blockLength(), Components * alongZ_.blockLength()})),
        scratch_(omp_get_max_threads() * scratchLength_) {}

  void hold(const std::array<HeldFaces, Components>& held) { held_ = held; }

  /// Safe to call from the threads of a parallel region.
  template <bool Forward>
  void transformPlane(Real* plane, int component) {
    const Extent& size = slab_.size();
    Real* const block = scratch();
    const auto transform = [&](const auto& lines, int axis) {
      Forward ? lines.forward(block, held_[component][axis]) : lines.inverse(block, held_[component][axis]);
    };
    for (Index first = 0; first < size[1]; first += kNarrow) {
      const Index rows = std::min(kNarrow, size[1] - first);
      if (rows < kNarrow) std::fill_n(block, size[0] * kNarrow, Real{0});
      transpose(plane + first * stride_, stride_, block, kNarrow, rows, size[0]);
      transform(alongX_, 0);
      transpose(block, kNarrow, plane + first * stride_, stride_, size[0], rows);
    }
    for (Index first = 0; first < size[0]; first += kNarrow) {
      for (Index y = 0; y < size[1]; ++y)
        std::memcpy(block + y * kNarrow, plane + y * stride_ + first, kNarrow * sizeof(Real));
      transform(alongY_, 1);
      for (Index y = 0; y < size[1]; ++y)
        std::memcpy(plane + y * stride_ + first, block + y * kNarrow, kNarrow * sizeof(Real));
    }
  }

  /// As SlabTransform::filterLines.
  template <class Filter>
  double filterLines(Field& field, const Filter& filter) {
    return filterBlocks(
        slab_, field, alongZ_.blockLength(), [&] { return scratch(); },
        [&](Index first, Real* block) {
          for (int component = 0; component < Components; ++component)
            alongZ_.forward(block + component * alongZ_.blockLength(), held_[component][2]);
          const double product = filter(first, block, alongZ_.blockLength());
          for (int component = 0; component < Components; ++component)
            alongZ_.inverse(block + component * alongZ_.blockLength(), held_[component][2]);
          return product;
        });
  }

 private:
  /// One cache line. Rows are padded to whole ones.
  static constexpr Index kNarrow = 64 / sizeof(Real);

  Real* scratch() { return scratch_.data() + omp_get_thread_num() * scratchLength_; }

  static void transpose(const Real* from, Index fromStride, Real* to, Index toStride, Index rows, Index columns) {
    using Quad [[gnu::vector_size(4 * sizeof(Real))]] = Real;
    const Index wholeRows = rows / 4 * 4;
    const Index wholeColumns = columns / 4 * 4;
    for (Index row = 0; row < wholeRows; row += 4) {
      for (Index column = 0; column < wholeColumns; column += 4) {
        std::array<Real, 16> tile;
        for (Index line = 0; line < 4; ++line)
          std::memcpy(&tile[4 * line], from + (row + line) * fromStride + column, sizeof(Quad));
        for (Index line = 0; line < 4; ++line) {
          const Quad turned = {tile[line], tile[4 + line], tile[8 + line], tile[12 + line]};
          std::memcpy(to + (column + line) * toStride + row, &turned, sizeof turned);
        }
      }
    }
    for (Index row = 0; row < rows; ++row) {
      for (Index column = row < wholeRows ? wholeColumns : 0; column < columns; ++column)
        to[column * toStride + row] = from[row * fromStride + column];
    }
  }

  Slab slab_;
  Index stride_;
  ReflectedLines<Real, kNarrow> alongX_, alongY_;
  ReflectedLines<Real, kBlockWidth<Real>> alongZ_;
  Index scratchLength_;
  Buffer<Real> scratch_;
  std::array<HeldFaces, Components> held_{};
};

}  // namespace tomomech
