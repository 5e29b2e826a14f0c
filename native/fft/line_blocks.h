#pragma once
#include <omp.h>

#include <algorithm>
#include <cstring>

#include "fft/line_transform.h"
#include "fft/shared_lines.h"

namespace tomomech {

/// Values across a block of z-lines.
template <class Real>
constexpr Index kBlockWidth = kBlockBytes / sizeof(Real);

/// Gathers the z-lines of a field in blocks that fit the cache.
template <class Real, int Components>
class LineBlocks {
 public:
  explicit LineBlocks(const Slab& slab)
      : slab_(slab),
        blockLength_(slab.size()[2] * kWidth),
        blocks_(Components * blockLength_ * omp_get_max_threads()) {}

  /// Takes each block through `forward`, `filter(first, block, blockLength)` and `inverse`, and sums what the filter
  /// returns. `first` is the offset of the block's first value within a component's plane. The block is ordered
  /// component, z, offset, with `blockLength` values for each component. Values past the plane's end are zero.
  /// The two transforms get a column of packs and its component.
  template <class Forward, class Filter, class Inverse>
  double filter(NodalField<Real, Components>& field, const Forward& forward, const Filter& filter,
                const Inverse& inverse) {
    const auto work = [&](Index first, Real* block) {
      forEachColumn(block, forward);
      const double product = filter(first, block, blockLength_);
      forEachColumn(block, inverse);
      return product;
    };
    if (!slab_.isShared()) return workAlone(field, work);
    constexpr Index kBytes = sizeof(Real);
    return slab_.sum(filterSharedBlocks(
        slab_,
        {reinterpret_cast<std::byte*>(field.plane(0)), Components, field.planeLength() / Components * kBytes,
         blockLength_ * kBytes},
        [&] { return reinterpret_cast<std::byte*>(ownBlock()); },
        [&](Index first, std::byte* block) { return work(first / kBytes, reinterpret_cast<Real*>(block)); }));
  }

 private:
  static constexpr Index kWidth = kBlockWidth<Real>;

  Real* ownBlock() { return blocks_.data() + Components * blockLength_ * omp_get_thread_num(); }

  template <class Transform>
  void forEachColumn(Real* block, const Transform& transform) const {
    for (int component = 0; component < Components; ++component) {
      for (Index offset = 0; offset < kWidth; offset += kLanes<Real>)
        transform({block + component * blockLength_ + offset, kWidth}, component);
    }
  }

  template <class Work>
  double workAlone(NodalField<Real, Components>& field, const Work& work) {
    const Index planeLength = field.planeLength() / Components;
    double total = 0;
#pragma omp parallel for schedule(static) reduction(+ : total)
    for (Index first = 0; first < planeLength; first += kWidth) {
      Real* const block = ownBlock();
      const Index width = std::min(kWidth, planeLength - first);
      // A copy of known length compiles to a few vector moves; a call to memcpy would cost more than the copy.
      const auto copy = [&](const Real* from, Real* to) {
        width == kWidth ? std::memcpy(to, from, kWidth * sizeof(Real)) : std::memcpy(to, from, width * sizeof(Real));
      };
      if (width < kWidth) std::fill_n(block, Components * blockLength_, Real{0});
      for (int component = 0; component < Components; ++component) {
        for (Index z = 0; z < slab_.planes(); ++z)
          copy(field.row(z, component, 0) + first, block + component * blockLength_ + z * kWidth);
      }
      total += work(first, block);
      for (int component = 0; component < Components; ++component) {
        for (Index z = 0; z < slab_.planes(); ++z)
          copy(block + component * blockLength_ + z * kWidth, field.row(z, component, 0) + first);
      }
    }
    return total;
  }

  Slab slab_;
  Index blockLength_;
  Buffer<Real> blocks_;
};

}  // namespace tomomech
