#include "image/render/smooth_solid.h"

#include <cmath>

#include "core/window.h"

namespace tomomech {
namespace {

template <class ShareAt>
ShareGrid gridOf(const Extent& size, const ShareAt& shareAt) {
  ShareGrid grid{size, std::vector<float>(pointCount(size))};
  forEachInParallel(size, [&](const Extent& voxel, Index offset) { grid.shares[offset] = shareAt(voxel, offset); });
  return grid;
}

Extent stepAlong(Extent voxel, int axis, Index steps) {
  voxel[axis] += steps;
  return voxel;
}

ShareGrid blurredGrid(ShareGrid grid) {
  for (int axis = 0; axis < 3; ++axis) {
    grid = gridOf(grid.size, [&](const Extent& voxel, Index offset) {
      return (grid.at(stepAlong(voxel, axis, -1)) + 2 * grid.shares[offset] + grid.at(stepAlong(voxel, axis, 1))) / 4;
    });
  }
  return grid;
}

/// Whether a voxel lies in a wall or a gap that is at most two voxels thick, which the blur would remove.
bool isThin(const ShareGrid& mask, const Extent& voxel) {
  const auto differs = [&](int axis, Index steps) { return mask.at(stepAlong(voxel, axis, steps)) != mask.at(voxel); };
  for (int axis = 0; axis < 3; ++axis) {
    if ((differs(axis, -1) && (differs(axis, 1) || differs(axis, 2))) || (differs(axis, 1) && differs(axis, -2)))
      return true;
  }
  return false;
}

ShareGrid halvedGrid(const ShareGrid& fine) {
  const Extent size = {divideUp(fine.size[0], 2), divideUp(fine.size[1], 2), divideUp(fine.size[2], 2)};
  return gridOf(size, [&](const Extent& cell, Index /*offset*/) {
    float sum = 0;
    Window{{}, {2, 2, 2}}.forEach([&](const Extent& part) {
      sum += fine.at({2 * cell[0] + part[0], 2 * cell[1] + part[1], 2 * cell[2] + part[2]});
    });
    return sum / 8;
  });
}

}  // namespace

float ShareGrid::at(const Extent& voxel) const {
  return isWithin(voxel, size) ? shares[offsetOf(size, voxel[0], voxel[1], voxel[2])] : 0;
}

float ShareGrid::between(const Eigen::Vector3d& place) const {
  const Eigen::Vector3d lower = (place.array() - 0.5).floor();
  const Eigen::Vector3f parts = (place.array() - 0.5 - lower.array()).cast<float>();
  const Eigen::Matrix<Index, 3, 1> first = lower.cast<Index>();
  const auto mix = [&](int axis, float from, float to) { return from + parts[axis] * (to - from); };
  const auto line = [&](Index y, Index z) { return mix(0, at({first[0], y, z}), at({first[0] + 1, y, z})); };
  const auto plane = [&](Index z) { return mix(1, line(first[1], z), line(first[1] + 1, z)); };
  return mix(2, plane(first[2]), plane(first[2] + 1));
}

SmoothSolid::SmoothSolid(const Volume& volume, const std::array<bool, 3>* cutFrom) {
  const Extent& size = volume.size();
  const ShareGrid mask = gridOf(size, [&](const Extent& voxel, Index offset) {
    bool isCut = cutFrom != nullptr;
    for (int axis = 0; axis < 3; ++axis) isCut = isCut && (2 * voxel[axis] < size[axis]) == (*cutFrom)[axis];
    return isCut || std::isnan(volume.values<float>()[offset]) ? 0.0F : 1.0F;
  });
  blurred_ = blurredGrid(mask);
  levels_ = gridOf(size, [&](const Extent& voxel, Index offset) {
    const float level = blurred_.shares[offset];
    if (level == 0 || level == 1 || !isThin(mask, voxel)) return level;
    return mask.shares[offset] > 0 ? std::max(level, 0.8F) : std::min(level, 0.35F);
  });
  for (coarser_.push_back(halvedGrid(levels_)); std::ranges::max(coarser_.back().size) > 10;)
    coarser_.push_back(halvedGrid(coarser_.back()));
}

Eigen::Vector3d SmoothSolid::slopeAt(const Eigen::Vector3d& place) const {
  return Eigen::Vector3d::NullaryExpr([&](Index axis) -> double {
    return blurred_.between(place - Eigen::Vector3d::Unit(axis)) -
           blurred_.between(place + Eigen::Vector3d::Unit(axis));
  });
}

double SmoothSolid::opennessAt(const Eigen::Vector3d& place, const Eigen::Vector3d& outward) const {
  double hidden = 0;
  double edge = 1;
  for (const ShareGrid& grid : coarser_) {
    edge *= 2;
    hidden += grid.between(place / edge + 1.5 * outward);
  }
  return std::exp(-1.1 * hidden);
}

}  // namespace tomomech
