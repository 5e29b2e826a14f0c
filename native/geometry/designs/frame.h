#pragma once
#include <Eigen/Core>
#include <Eigen/Geometry>

#include "core/window.h"

namespace tomomech {

using Point = Eigen::Vector3d;
using Bounds = Eigen::AlignedBox3d;

/// Takes a point of a design to its place in a scan.
struct Pose {
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  Point translation = Point::Zero();

  [[nodiscard]] Point toScan(const Point& point) const { return rotation * point + translation; }
  [[nodiscard]] Point toDesign(const Point& point) const { return rotation.transpose() * (point - translation); }
};

/// Voxels in space. `origin` is the outer corner of the first.
struct Frame {
  Extent size;
  Point spacing;
  Point origin = Point::Zero();

  [[nodiscard]] Point centreOf(const Extent& voxel) const {
    const Point counts(static_cast<double>(voxel[0]), static_cast<double>(voxel[1]), static_cast<double>(voxel[2]));
    return origin + (counts + Point::Constant(0.5)).cwiseProduct(spacing);
  }
  [[nodiscard]] Index offset(const Extent& voxel) const { return offsetOf(size, voxel[0], voxel[1], voxel[2]); }
  [[nodiscard]] Bounds bounds() const { return {origin, centreOf(size) - spacing / 2}; }

  /// The voxel that holds a point, or else the nearest one.
  [[nodiscard]] Extent voxelAt(const Point& point) const {
    Extent voxel{};
    for (int axis = 0; axis < 3; ++axis) {
      const double place = (point[axis] - origin[axis]) / spacing[axis];
      voxel[axis] = static_cast<Index>(std::clamp(place, 0.0, static_cast<double>(size[axis] - 1)));
    }
    return voxel;
  }

  /// Trilinear. The outermost values continue outward.
  template <class Value>
  [[nodiscard]] double interpolate(const Value* values, const Point& point) const {
    Extent low{};
    Extent step{};
    Point share;
    Index stride = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const double place =
          std::clamp((point[axis] - origin[axis]) / spacing[axis] - 0.5, 0.0, static_cast<double>(size[axis] - 1));
      low[axis] = static_cast<Index>(place);
      share[axis] = place - static_cast<double>(low[axis]);
      step[axis] = low[axis] + 1 < size[axis] ? stride : 0;
      stride *= size[axis];
    }
    const auto mix = [](double from, double to, double part) { return from + part * (to - from); };
    const auto line = [&](const Value* first) { return mix(first[0], first[step[0]], share[0]); };
    const auto plane = [&](const Value* first) { return mix(line(first), line(first + step[1]), share[1]); };
    const Value* corner = values + offset(low);
    return mix(plane(corner), plane(corner + step[2]), share[2]);
  }

  /// The share of `parts`³ evenly spread points of a voxel for which `holds(point)`.
  template <class Holds>
  [[nodiscard]] double shareOf(const Extent& voxel, Index parts, const Holds& holds) const {
    const Frame fine{{parts, parts, parts}, spacing / static_cast<double>(parts), centreOf(voxel) - spacing / 2};
    double count = 0;
    Window{{0, 0, 0}, fine.size}.forEach([&](const Extent& part) { count += holds(fine.centreOf(part)) ? 1 : 0; });
    return count / static_cast<double>(pointCount(fine.size));
  }
};

}  // namespace tomomech
