#pragma once
#include <algorithm>

#include "core/extent.h"

namespace tomomech {

/// Voxels from `first` up to, and without, `end`.
struct Window {
  Extent first, end;

  [[nodiscard]] Index count() const { return (end[0] - first[0]) * (end[1] - first[1]) * (end[2] - first[2]); }

  template <class Visit>
  void forEach(const Visit& visit) const {
    for (Index z = first[2]; z < end[2]; ++z) {
      for (Index y = first[1]; y < end[1]; ++y) {
        for (Index x = first[0]; x < end[0]; ++x) visit(Extent{x, y, z});
      }
    }
  }
};

constexpr bool isWithin(const Extent& voxel, const Extent& size) {
  return voxel[0] >= 0 && voxel[0] < size[0] && voxel[1] >= 0 && voxel[1] < size[1] && voxel[2] >= 0 &&
         voxel[2] < size[2];
}

constexpr Window clipped(Window window, const Extent& size) {
  for (int axis = 0; axis < 3; ++axis) {
    window.first[axis] = std::max<Index>(0, window.first[axis]);
    window.end[axis] = std::min(size[axis], window.end[axis]);
  }
  return window;
}

/// The voxels of a volume that lie at most `reach` from one along each axis.
constexpr Window around(const Extent& voxel, const Extent& reach, const Extent& size) {
  return clipped({{voxel[0] - reach[0], voxel[1] - reach[1], voxel[2] - reach[2]},
                  {voxel[0] + reach[0] + 1, voxel[1] + reach[1] + 1, voxel[2] + reach[2] + 1}},
                 size);
}

/// One of the six outermost layers of a volume, in the order −x, +x, −y and so on.
constexpr Window faceOf(const Extent& size, int side) {
  Window face{{0, 0, 0}, size};
  face.first[side / 2] = side % 2 == 0 ? 0 : size[side / 2] - 1;
  face.end[side / 2] = face.first[side / 2] + 1;
  return face;
}

/// Calls `visit(voxel, offset)` for all voxels. One thread takes all those of a slice, in order.
template <class Visit>
void forEachInParallel(const Extent& size, const Visit& visit) {
#pragma omp parallel for schedule(dynamic) if (size[2] > 1)
  for (Index z = 0; z < size[2]; ++z) {
    Index offset = offsetOf(size, 0, 0, z);
    Window{{0, 0, z}, {size[0], size[1], z + 1}}.forEach([&](const Extent& voxel) { visit(voxel, offset++); });
  }
}

}  // namespace tomomech
