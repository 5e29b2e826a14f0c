#pragma once
#include <cmath>

#include "core/simd.h"
#include "parallel/slab.h"

namespace tomomech {

using Floats = Pack<float>;

/// Several values for each cell, in padded rows that whole packs can cover. A row's components follow each other, so
/// that a loop over many of them reads one stretch of memory.
class RowField {
 public:
  RowField(const Extent& size, int components)
      : rows_(size[1]),
        stride_(paddedRow<float>(size[0])),
        components_(components),
        values_(size[1] * size[2] * components * stride_ + 1) {}

  [[nodiscard]] float* at(const Extent& cell, int component = 0) { return values_.data() + offset(cell, component); }
  [[nodiscard]] const float* at(const Extent& cell, int component = 0) const {
    return values_.data() + offset(cell, component);
  }

 private:
  [[nodiscard]] Index offset(const Extent& cell, int component) const {
    return ((cell[2] * rows_ + cell[1]) * components_ + component) * stride_ + cell[0];
  }

  Index rows_, stride_, components_;
  Buffer<float> values_;
};

/// One in the first `count` lanes, and zero in the rest.
inline Floats firstLanes(Index count) {
  Floats lanes{};
  for (int lane = 0; lane < kLanes<float>; ++lane) lanes[lane] = static_cast<float>(lane);
  return lanes < static_cast<float>(count) ? Floats{} + 1 : Floats{};
}

inline Floats rootOf(const Floats& values) { return rootOfPack<float>(values); }

/// Calls `visit(first cell, sums)` for each pack of cells, and returns the totals of what it adds to the sums.
template <std::size_t Count, class Visit>
std::array<double, Count> sumOverPacks(const Extent& size, const Visit& visit) {
  std::array<double, Count> totals{};
  double* const total = totals.data();
#pragma omp parallel for collapse(2) reduction(+ : total[:Count]) if (pointCount(size) > 4096)
  for (Index z = 0; z < size[2]; ++z) {
    for (Index band = 0; band < size[1]; band += 4) {
      std::array<Floats, Count> sums{};
      for (Index y = band; y < std::min(band + 4, size[1]); ++y) {
        for (Index x = 0; x < size[0]; x += kLanes<float>) visit(Extent{x, y, z}, sums);
      }
      for (std::size_t entry = 0; entry < Count; ++entry) total[entry] += sumOfLanes<float>(sums[entry]);
    }
  }
  return totals;
}

}  // namespace tomomech
