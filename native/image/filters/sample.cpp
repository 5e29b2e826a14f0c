#include "image/filters/sample.h"

#include <cmath>
#include <cstring>
#include <stdexcept>

#include "core/boxel_axis.h"
#include "core/window.h"

namespace tomomech {

void sample(const Volume& volume, const Region& region, const std::string& output, bool wrap) {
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

void sampleMask(const RunLengthMask& mask, const Extent& size, const Region& region, const std::string& output) {
  if (!fitsIn(region, size)) throw std::out_of_range("the region lies outside the volume");
  Volume copy = Volume::create(output, region.size, VoxelType::uint8);
  forEachInParallel(region.size, [&](const Extent& point, Index offset) {
    const auto along = [&](int axis) { return region.from[axis] + point[axis] * region.step[axis]; };
    const auto holds = [x = along(0)](const Run& run) { return run.first <= x && x <= run.last; };
    copy.setIndex(offset, std::ranges::any_of(mask.runs(along(1) + size[1] * along(2)), holds) ? 1 : 0);
  });
}

void sampleMap(const Volume& volume, const Extent& voxels, const double* column, const Region& region,
               const std::string& output) {
  if (!fitsIn(region, voxels)) throw std::out_of_range("the region lies outside the volume");
  Volume copy = Volume::create(output, region.size, VoxelType::float32);
  volume.withValues([&](const auto* values) {
    forEachInParallel(region.size, [&](const Extent& point, Index offset) {
      const auto cell = [&](int axis) {
        return BoxelAxis{voxels[axis], volume.size()[axis]}.cellOf(region.from[axis] + point[axis] * region.step[axis]);
      };
      double value = values[offsetOf(volume.size(), cell(0), cell(1), cell(2))];
      if (column != nullptr) value = value == 0 ? NAN : column[static_cast<Index>(value) - 1];
      copy.writable<float>()[offset] = static_cast<float>(value);
    });
  });
}

}  // namespace tomomech
