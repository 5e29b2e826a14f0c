#pragma once
#include <cstdint>
#include <functional>
#include <string>

#include "image/masks/bit_volume.h"

namespace tomomech {

inline double squaredDistance(const Extent& first, const Extent& second, const Spacing& spacing) {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double step = static_cast<double>(first[axis] - second[axis]) * spacing[axis];
    sum += step * step;
  }
  return sum;
}

/// For each voxel, the nearest of a set of marked voxels, in exact Euclidean distance between centres (Felzenszwalb and
/// Huttenlocher 2012). The volume is not periodic. It is kept in a mapped file of six bytes a voxel.
class NearestVoxels {
 public:
  /// Sets one byte for each voxel of row y + size[1] * z: not zero where it is marked. Called from many threads.
  using RowMarker = std::function<void(Index row, std::uint8_t* marks)>;

  NearestVoxels(const Extent& size, const Spacing& spacing, const RowMarker& mark, const std::string& path);
  NearestVoxels(const BitVolume& marked, const Spacing& spacing, const std::string& path);

  /// False if no voxel is marked. Nothing else may be asked then.
  [[nodiscard]] bool any() const { return volume_.values<std::uint16_t>()[0] != kNone; }

  [[nodiscard]] Extent at(Index offset) const {
    const std::uint16_t* place = volume_.values<std::uint16_t>() + 3 * offset;
    return {place[0], place[1], place[2]};
  }

  [[nodiscard]] double squaredDistanceAt(const Extent& voxel) const {
    return squaredDistance(voxel, at(offsetOf(volume_.size(), voxel[0], voxel[1], voxel[2])), spacing_);
  }

 private:
  static constexpr std::uint16_t kNone = 65535;

  void searchRows(const RowMarker& mark);
  void searchAlong(int axis);

  Volume volume_;
  Spacing spacing_;
};

}  // namespace tomomech
