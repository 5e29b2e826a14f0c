#pragma once
#include <numeric>

#include "core/simd.h"

namespace tomomech {

/// Adds up packs in double precision. The lanes are kept apart until the end, since joining them is slow.
template <class Real>
class LaneSums {
 public:
  [[gnu::always_inline]] void add(const Pack<Real>& values) {
    std::array<Real, kLanes<Real>> lanes;
    storePack(lanes.data(), values);
#pragma omp simd
    for (int lane = 0; lane < kLanes<Real>; ++lane) sums_[lane] += lanes[lane];
  }

  [[nodiscard]] double total() const { return std::accumulate(sums_.begin(), sums_.end(), 0.0); }

 private:
  std::array<double, kLanes<Real>> sums_{};
};

}  // namespace tomomech
