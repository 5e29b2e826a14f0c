#pragma once
#include <vector>

#include "geometry/designs/frame.h"
#include "io/volume.h"

namespace tomomech {

/// Writes the bytes that a BuiltPart reads. The classes decide which voxels are solid, and the grey values where the
/// surface runs between them.
void writeLevels(const Volume& grey, const Volume& classes, const std::vector<bool>& isSolid, Volume& levels);

/// The solid of a scan, with a surface that is finer than its voxels.
class BuiltPart {
 public:
  static constexpr double kSurface = 127.5;

  BuiltPart(Volume levels, const Point& spacing) : levels_(std::move(levels)), frame_{levels_.size(), spacing} {}

  [[nodiscard]] const Frame& frame() const { return frame_; }
  /// The edge of a cube with a voxel's volume.
  [[nodiscard]] double voxelEdge() const { return std::cbrt(frame_.spacing.prod()); }
  [[nodiscard]] bool isSolid(Index offset) const { return levels_.values<std::uint8_t>()[offset] > kSurface; }
  [[nodiscard]] bool contains(const Point& point) const {
    return frame_.interpolate(levels_.values<std::uint8_t>(), point) > kSurface;
  }
  /// Whether the scan shows this point, give or take a voxel.
  [[nodiscard]] bool shows(const Point& point) const { return frame_.bounds().exteriorDistance(point) <= voxelEdge(); }

  /// Calls `visit(point)` where the surface passes between a solid voxel and each of its empty neighbours.
  template <class Visit>
  void crossings(const Extent& voxel, const Visit& visit) const {
    if (!isSolid(frame_.offset(voxel))) return;
    for (int side = 0; side < 6; ++side) {
      const int axis = side / 2;
      Extent other = voxel;
      other[axis] += side % 2 * 2 - 1;
      if (!isWithin(other, frame_.size) || isSolid(frame_.offset(other))) continue;
      const double share = (levelOf(voxel) - kSurface) / (levelOf(voxel) - levelOf(other));
      visit(Point((1 - share) * frame_.centreOf(voxel) + share * frame_.centreOf(other)));
    }
  }

  /// At most `count` points of the surface, in a shuffled order that is always the same.
  [[nodiscard]] std::vector<Point> surfacePoints(std::size_t count) const;

  /// Writes the density map of the solid on a frame of the design.
  void mapDensity(const Frame& target, const Pose& pose, Volume& map) const;

 private:
  [[nodiscard]] double levelOf(const Extent& voxel) const {
    return levels_.values<std::uint8_t>()[frame_.offset(voxel)];
  }

  Volume levels_;
  Frame frame_;
};

/// Keeps an even sample of at most `count` of the points that it is given, in a random order.
class PointSample {
 public:
  explicit PointSample(std::size_t count) : count_(count) {}
  void add(const Point& point);
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

 private:
  std::size_t count_, seen_ = 0;
  std::uint64_t state_ = 1;
  std::vector<Point> points_;
};

}  // namespace tomomech
