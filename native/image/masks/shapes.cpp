#include "image/masks/shapes.h"

#include <Eigen/LU>
#include <algorithm>

#include "image/masks/connected_sets.h"

namespace tomomech {
namespace {

Point centreOf(const ShapeFrame& frame, const Extent& voxel) {
  return frame.matrix * Point::NullaryExpr([&](Index axis) { return static_cast<double>(voxel[axis]); }) + frame.shift;
}

/// Adds the voxels between the two corners that pass the test.
template <class Holds>
void addVoxels(const ShapeFrame& frame, const Point& low, const Point& high, const Holds& holds, BitVolume& bits) {
  const Eigen::Matrix3d inverse = frame.matrix.inverse();
  const Point middle = inverse * ((low + high) / 2 - frame.shift);
  const Point reach = inverse.cwiseAbs() * (high - low) / 2;
  Window near{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto length = static_cast<double>(frame.size[axis]);
    near.first[axis] = static_cast<Index>(std::clamp(middle[axis] - reach[axis], 0.0, length));
    near.end[axis] = static_cast<Index>(std::clamp(middle[axis] + reach[axis] + 2, 0.0, length));
  }
#pragma omp parallel for if (near.count() > 10'000)
  for (Index z = near.first[2]; z < near.end[2]; ++z) {
    Window{{near.first[0], near.first[1], z}, {near.end[0], near.end[1], z + 1}}.forEach([&](const Extent& voxel) {
      if (holds(centreOf(frame, voxel))) bits.set(voxel[1] + frame.size[1] * z, voxel[0]);
    });
  }
}

/// The share of the way from `from` to `to` at which the point is abreast.
double footOf(const Point& point, const Point& from, const Point& to) {
  return to == from ? 0 : (point - from).dot(to - from) / (to - from).squaredNorm();
}

double signedDistance(const Contour& contour, const Point& point) {
  double least = HUGE_VAL;
  bool inside = false;
  Point from(contour.corners.back()[0], contour.corners.back()[1], 0);
  for (const auto& [across, down] : contour.corners) {
    const Point to(across, down, 0);
    least = std::min(least, (from + std::clamp(footOf(point, from, to), 0.0, 1.0) * (to - from) - point).squaredNorm());
    if ((from[1] > point[1]) != (to[1] > point[1]) &&
        point[0] < std::lerp(from[0], to[0], (point[1] - from[1]) / (to[1] - from[1])))
      inside = !inside;
    from = to;
  }
  return inside ? -std::sqrt(least) : std::sqrt(least);
}

}  // namespace

BitVolume boxVoxels(const ShapeFrame& frame, const Point& low, const Point& high) {
  BitVolume bits(frame.size);
  const auto holds = [&](const Point& point) {
    return (point - low).minCoeff() >= 0 && (high - point).minCoeff() >= 0;
  };
  addVoxels(frame, low, high, holds, bits);
  return bits;
}

BitVolume cylinderVoxels(const ShapeFrame& frame, const Point& from, const Point& to, double radius) {
  BitVolume bits(frame.size);
  const auto holds = [&](const Point& point) {
    const double foot = footOf(point, from, to);
    return foot >= 0 && foot <= 1 && (from + foot * (to - from) - point).squaredNorm() <= radius * radius;
  };
  addVoxels(frame, from.cwiseMin(to).array() - radius, from.cwiseMax(to).array() + radius, holds, bits);
  return bits;
}

BitVolume strokeVoxels(const ShapeFrame& frame, const std::vector<Point>& points, double radius,
                       const std::optional<FlatBrush>& flat) {
  BitVolume bits(frame.size);
  Point reach = Point::Constant(radius);
  if (flat) reach[flat->axis] = flat->thickness / 2;
  for (std::size_t item = 0; item < points.size(); ++item) {
    const Point& from = points[item > 0 ? item - 1 : 0];
    const Point& to = points[item];
    const auto holds = [&](const Point& point) {
      const Point away = from + std::clamp(footOf(point, from, to), 0.0, 1.0) * (to - from) - point;
      return away.squaredNorm() <= radius * radius && (reach - away.cwiseAbs()).minCoeff() >= 0;
    };
    addVoxels(frame, from.cwiseMin(to) - reach, from.cwiseMax(to) + reach, holds, bits);
  }
  return bits;
}

BitVolume loftedVoxels(const ShapeFrame& frame, int axis, const std::vector<Contour>& contours) {
  const std::array<int, 2> others = {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2};
  Point low = Point::Constant(HUGE_VAL);
  Point high = -low;
  for (const Contour& contour : contours) {
    for (const auto& corner : contour.corners) {
      for (int side = 0; side < 2; ++side) {
        low[others[side]] = std::min(low[others[side]], corner[side]);
        high[others[side]] = std::max(high[others[side]], corner[side]);
      }
    }
  }
  // The slices that the outer contours were drawn on belong to the shape.
  const double margin = frame.matrix.row(axis).norm() * (contours.size() == 1 ? 1e6 : 0.5);
  low[axis] = contours.front().at - margin;
  high[axis] = contours.back().at + margin;
  const auto holds = [&](const Point& point) {
    if (point[axis] < low[axis] || point[axis] > high[axis]) return false;
    const Point flat(point[others[0]], point[others[1]], 0);
    const auto after = std::ranges::lower_bound(contours, point[axis], {}, &Contour::at);
    if (after == contours.begin()) return signedDistance(*after, flat) <= 0;
    const Contour& before = *(after - 1);
    if (after == contours.end()) return signedDistance(before, flat) <= 0;
    const double share = (point[axis] - before.at) / (after->at - before.at);
    return std::lerp(signedDistance(before, flat), signedDistance(*after, flat), share) <= 0;
  };
  BitVolume bits(frame.size);
  addVoxels(frame, low, high, holds, bits);
  return bits;
}

BitVolume pieceVoxels(const Volume& classes, const Extent& voxel) {
  const Extent& size = classes.size();
  if (!isWithin(voxel, size)) return BitVolume(size);
  const ConnectedSets sets(
      BitVolume::ofClasses(classes, {classes.indexAt(offsetOf(size, voxel[0], voxel[1], voxel[2]))}), true);
  const std::optional<Index> own = sets.at(voxel);
  return sets.select([&](Index set) { return set == own; });
}

}  // namespace tomomech
