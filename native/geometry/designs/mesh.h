#pragma once
#include "geometry/designs/box_tree.h"
#include "io/volume.h"

namespace tomomech {

/// The solid inside closed shells of triangles. Shells may overlap.
class Mesh {
 public:
  /// `facets` is a float volume with the nine coordinates of a triangle in each row.
  explicit Mesh(const Volume& facets);

  /// Negative inside.
  [[nodiscard]] double distance(const Point& point) const;

 private:
  using Triangle = std::array<Point, 3>;

  [[nodiscard]] bool contains(const Point& point) const;
  /// Whether there is solid on both sides of this weighted mean of a triangle's corners.
  [[nodiscard]] bool isBuried(const Triangle& triangle, const Point& weights) const;
  /// By a sample of the triangles.
  [[nodiscard]] bool hasOverlaps() const;

  std::vector<Triangle> triangles_;
  BoxTree tree_;
  /// Not zero for a triangle inside another shell, which is no part of the surface.
  std::vector<std::uint8_t> buried_;
  /// A length well above the rounding of the coordinates.
  double hair_ = 0;
};

}  // namespace tomomech
