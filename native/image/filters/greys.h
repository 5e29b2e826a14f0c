#pragma once
#include <algorithm>
#include <cmath>
#include <vector>

#include "image/filters/planes.h"

namespace tomomech {

/// Single grey values of a volume of any type, for surveys that visit few of its voxels. Faces are mirrored.
class Greys {
 public:
  explicit Greys(const Volume& volume) : volume_(volume) {}

  [[nodiscard]] const Extent& size() const { return volume_.size(); }

  [[nodiscard]] double at(const Extent& voxel) const {
    const Index offset = offsetOf(size(), inside(voxel[0], 0), inside(voxel[1], 1), inside(voxel[2], 2));
    return volume_.withValues([&](const auto* values) { return static_cast<double>(values[offset]); });
  }

  /// The binomial mean of 3³ voxels, which is a Gaussian of σ² = ½.
  [[nodiscard]] double smoothAt(const Extent& voxel) const {
    return volume_.withValues([&](const auto* values) {
      const std::array<Index, 3> along = {inside(voxel[0] - 1, 0), inside(voxel[0], 0), inside(voxel[0] + 1, 0)};
      double sum = 0;
      for (Index item = 0; item < 9; ++item) {
        const auto* row =
            values + offsetOf(size(), 0, inside(voxel[1] + item % 3 - 1, 1), inside(voxel[2] + item / 3 - 1, 2));
        const double weight = (item % 3 == 1 ? 2 : 1) * (item / 3 == 1 ? 2 : 1);
        sum += weight * (2.0 * row[along[1]] + static_cast<double>(row[along[0]]) + static_cast<double>(row[along[2]]));
      }
      return sum / 64;
    });
  }

  /// The voxels this far away on both sides, along each axis that has more than one.
  [[nodiscard]] std::vector<Extent> star(const Extent& voxel, Index reach) const {
    std::vector<Extent> found;
    found.reserve(6);
    for (int side = 0; side < 6; ++side) {
      if (size()[side / 2] > 1) found.emplace_back(voxel)[side / 2] += side % 2 == 0 ? -reach : reach;
    }
    if (found.empty()) found.push_back(voxel);
    return found;
  }

 private:
  [[nodiscard]] Index inside(Index place, int axis) const {
    return place >= 0 && place < size()[axis] ? place : mirrored(place, size()[axis]);
  }

  const Volume& volume_;
};

/// The value that this share of the values does not exceed, or zero. Reorders them.
inline double quantileOf(std::vector<double>& values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

}  // namespace tomomech
