#pragma once
#include <Eigen/Core>
#include <optional>

#include "core/window.h"
#include "image/masks/bit_volume.h"

namespace tomomech {

using Point = Eigen::Vector3d;

/// Where a shape lies among the voxels. Each function gives the voxels whose centres are inside.
struct ShapeFrame {
  Extent size;
  /// The centre of voxel v is at `matrix` · v + `shift`, in the coordinates of the shape.
  Eigen::Matrix3d matrix;
  Point shift;
};

BitVolume boxVoxels(const ShapeFrame& frame, const Point& low, const Point& high);
BitVolume cylinderVoxels(const ShapeFrame& frame, const Point& from, const Point& to, double radius);

/// A brush that is flat reaches only half this `thickness` along its axis.
struct FlatBrush {
  int axis;
  double thickness;
};

/// Within `radius` of the line through the points. One point gives a ball.
BitVolume strokeVoxels(const ShapeFrame& frame, const std::vector<Point>& points, double radius,
                       const std::optional<FlatBrush>& flat);

/// A polygon at a place along an axis. Its corners are in the other two coordinates, in their order.
struct Contour {
  double at;
  std::vector<std::array<double, 2>> corners;
};

/// Between the first and the last contour, which rise, by interpolating their signed distances. A
/// single contour goes through all slices.
BitVolume loftedVoxels(const ShapeFrame& frame, int axis, const std::vector<Contour>& contours);

/// The connected piece of one class that holds this voxel.
BitVolume pieceVoxels(const Volume& classes, const Extent& voxel);

}  // namespace tomomech
