#pragma once
#include <cstring>
#include <stdexcept>

#include "grid/volume.h"

namespace tomomech {

/// Copies the voxels of a region unchanged: a crop, a slice or a reduced copy.
inline void sample(const Volume& volume, const Region& region, const std::string& output) {
  if (!fitsIn(region, volume.size())) throw std::out_of_range("the region lies outside the volume");
  Volume copy = Volume::create(output, region.size, volume.type(), volume.channels());
  const Index bytes = volume.voxelBytes();
  const Index run = region.step[0] == 1 ? region.size[0] : 1;
  // A slice is copied before a second thread has started.
#pragma omp parallel for collapse(2) if (pointCount(region.size) > 1'000'000)
  for (Index z = 0; z < region.size[2]; ++z) {
    for (Index y = 0; y < region.size[1]; ++y) {
      const Index source = offsetOf(volume.size(), region.from[0], region.from[1] + y * region.step[1],
                                    region.from[2] + z * region.step[2]);
      for (Index x = 0; x < region.size[0]; x += run) {
        std::memcpy(copy.writable<char>() + offsetOf(region.size, x, y, z) * bytes,
                    volume.values<char>() + (source + x * region.step[0]) * bytes, run * bytes);
      }
    }
  }
}

}  // namespace tomomech
