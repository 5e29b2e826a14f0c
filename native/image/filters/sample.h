#pragma once
#include <cstring>
#include <stdexcept>

#include "io/volume.h"

namespace tomomech {

/// Copies the voxels of a region unchanged: a crop, a slice or a reduced copy. With `wrap`, a region that passes the
/// last face goes on from the first.
inline void sample(const Volume& volume, const Region& region, const std::string& output, bool wrap = false) {
  const Extent& size = volume.size();
  const bool inside = fitsIn(region, size);
  if (!inside && !(wrap && fitsIn(region, {2 * size[0], 2 * size[1], 2 * size[2]})))
    throw std::out_of_range("the region lies outside the volume");
  Volume copy = Volume::create(output, region.size, volume.type(), volume.channels());
  const Index bytes = volume.voxelBytes();
  const Index run = region.step[0] == 1 && inside ? region.size[0] : 1;
  const auto place = [&](int axis, Index sample) {
    const Index voxel = region.from[axis] + sample * region.step[axis];
    return voxel < size[axis] ? voxel : voxel - size[axis];
  };
  // A slice is copied before a second thread has started.
#pragma omp parallel for collapse(2) if (pointCount(region.size) > 1'000'000)
  for (Index z = 0; z < region.size[2]; ++z) {
    for (Index y = 0; y < region.size[1]; ++y) {
      const Index row = offsetOf(size, 0, place(1, y), place(2, z));
      for (Index x = 0; x < region.size[0]; x += run) {
        std::memcpy(copy.writable<char>() + offsetOf(region.size, x, y, z) * bytes,
                    volume.values<char>() + (row + place(0, x)) * bytes, run * bytes);
      }
    }
  }
}

}  // namespace tomomech
