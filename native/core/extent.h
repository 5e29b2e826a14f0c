#pragma once
#include <array>
#include <cstddef>

namespace tomomech {

using Index = std::ptrdiff_t;
/// Counts or positions along x, y and z. In memory x is the fastest axis.
using Extent = std::array<Index, 3>;
/// Edge lengths of a voxel or cell along x, y and z, in any one unit.
using Spacing = std::array<double, 3>;

/// The points `from + step * i` for every i below `size`.
struct Region {
  Extent from, size, step;
};

constexpr Index pointCount(const Extent& size) { return size[0] * size[1] * size[2]; }

constexpr Index offsetOf(const Extent& size, Index x, Index y, Index z) { return x + size[0] * (y + size[1] * z); }

constexpr Index divideUp(Index value, Index divisor) { return (value + divisor - 1) / divisor; }

/// The periodic successor of `position`.
constexpr Index nextAround(Index position, Index length) { return position + 1 == length ? 0 : position + 1; }

constexpr bool fitsIn(const Region& region, const Extent& size) {
  for (int axis = 0; axis < 3; ++axis) {
    const Index last = region.from[axis] + (region.size[axis] - 1) * region.step[axis];
    if (region.from[axis] < 0 || region.size[axis] < 1 || region.step[axis] < 1 || last >= size[axis]) return false;
  }
  return true;
}

}  // namespace tomomech
