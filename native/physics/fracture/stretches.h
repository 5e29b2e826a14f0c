#pragma once
#include <cstdint>
#include <tuple>
#include <vector>

#include "core/extent.h"

namespace tomomech {

/// A set of stretches: runs of a few cells along x. A crack changes few of them, and all work on damage keeps to those.
class Stretches {
 public:
  static constexpr Index kLength = 16;

  /// All are marked at first.
  explicit Stretches(const Extent& size)
      : size_(size), inRow_(divideUp(size[0], kLength)), marks_(inRow_ * size[1] * size[2], 1) {}

  [[nodiscard]] std::uint8_t& operator[](Index stretch) { return marks_[stretch]; }
  [[nodiscard]] bool holds(Index stretch) const { return marks_[stretch] != 0; }
  void markAll() { std::fill(marks_.begin(), marks_.end(), 1); }

  /// Calls `visit(stretch, offset of its first cell, offset after its last)` from many threads, and returns the largest
  /// of what that gives, or zero. Unless `All`, only marked stretches are visited.
  template <bool All = false, class Visit>
  [[nodiscard]] double largest(const Visit& visit) const {
    double most = 0;
#pragma omp parallel for schedule(static, 1) reduction(max : most) if (pointCount(size_) > 20'000)
    for (Index z = 0; z < size_[2]; ++z) {
      for (Index row = z * size_[1], stretch = row * inRow_; row < (z + 1) * size_[1]; ++row) {
        for (Index x = 0; x < size_[0]; x += kLength, ++stretch) {
          if (!All && marks_[stretch] == 0) continue;
          const Index first = row * size_[0] + x;
          most = std::max(most, visit(stretch, first, first + std::min(kLength, size_[0] - x)));
        }
      }
    }
    return most;
  }

 private:
  Extent size_;
  Index inRow_;
  std::vector<std::uint8_t> marks_;
};

}  // namespace tomomech
