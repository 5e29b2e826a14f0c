#pragma once
#include "core/window.h"

namespace tomomech {

/// The voxel of a periodic box that any place stands for.
constexpr Extent wrapped(Extent place, const Extent& size) {
  for (int axis = 0; axis < 3; ++axis) place[axis] = (place[axis] % size[axis] + size[axis]) % size[axis];
  return place;
}

constexpr Index wrappedOffset(const Extent& place, const Extent& size) {
  const Extent voxel = wrapped(place, size);
  return offsetOf(size, voxel[0], voxel[1], voxel[2]);
}

}  // namespace tomomech
