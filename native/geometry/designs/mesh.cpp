#include "geometry/designs/mesh.h"

#include <cmath>
#include <limits>

#include "geometry/designs/struts.h"

namespace tomomech {
namespace {

using Triangle = std::array<Point, 3>;

Point normalOf(const Triangle& triangle) { return (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]); }

Point nearestOn(const Triangle& triangle, const Point& point) {
  const Point normal = normalOf(triangle);
  Point best = point - normal * (normal.dot(point - triangle[0]) / normal.squaredNorm());
  double least = std::numeric_limits<double>::infinity();
  for (int corner = 0; corner < 3; ++corner) {
    const Strut edge{triangle[corner], triangle[(corner + 1) % 3], 0};
    if ((edge.end - edge.start).cross(point - edge.start).dot(normal) >= 0) continue;
    const Point onEdge = edge.nearestOnAxis(point);
    if ((onEdge - point).squaredNorm() >= least) continue;
    least = (onEdge - point).squaredNorm();
    best = onEdge;
  }
  return best;
}

/// +1 or −1 where the ray from a point along +x leaves or enters through the triangle, and else 0.
int crossing(const Triangle& triangle, const Point& point) {
  int turns = 0;
  for (int corner = 0; corner < 3; ++corner) {
    const Point from = triangle[corner] - point;
    const Point to = triangle[(corner + 1) % 3] - point;
    turns += from.y() * to.z() > from.z() * to.y() ? 1 : -1;
  }
  if (std::abs(turns) != 3) return 0;
  return normalOf(triangle).dot(triangle[0] - point) * turns > 0 ? turns / 3 : 0;
}

BoxTree treeOver(const std::vector<Triangle>& triangles) {
  std::vector<Bounds> boxes;
  boxes.reserve(triangles.size());
  for (const Triangle& triangle : triangles)
    boxes.push_back(Bounds(triangle[0]).extend(triangle[1]).extend(triangle[2]));
  return BoxTree(boxes);
}

double firstEdge(const Triangle& triangle) { return (triangle[1] - triangle[0]).squaredNorm(); }

Triangle longestEdgeFirst(Triangle triangle) {
  Triangle best = triangle;
  for (int turn = 0; turn < 2; ++turn) {
    std::rotate(triangle.begin(), triangle.begin() + 1, triangle.end());
    if (firstEdge(triangle) > firstEdge(best)) best = triangle;
  }
  return best;
}

/// Halves the longest edge, this many times.
void subdivide(std::vector<Triangle>& triangles, std::size_t cuts) {
  const auto shorter = [](const Triangle& left, const Triangle& right) { return firstEdge(left) < firstEdge(right); };
  std::transform(triangles.begin(), triangles.end(), triangles.begin(), longestEdgeFirst);
  std::make_heap(triangles.begin(), triangles.end(), shorter);
  for (std::size_t cut = 0; cut < cuts; ++cut) {
    std::pop_heap(triangles.begin(), triangles.end(), shorter);
    const auto [first, second, third] = triangles.back();
    triangles.pop_back();
    const Point middle = (first + second) / 2;
    for (const Triangle& half : {Triangle{first, middle, third}, Triangle{middle, second, third}}) {
      triangles.push_back(longestEdgeFirst(half));
      std::push_heap(triangles.begin(), triangles.end(), shorter);
    }
  }
}

}  // namespace

Mesh::Mesh(const Volume& facets) {
  for (Index facet = 0; facet < facets.size()[1]; ++facet) {
    Triangle triangle;
    for (Index corner = 0; corner < 3; ++corner) {
      triangle[corner] = Eigen::Vector3f(facets.values<float>() + 9 * facet + 3 * corner).cast<double>();
      hair_ = std::max(hair_, 1e-6 * triangle[corner].norm());
    }
    if (normalOf(triangle).squaredNorm() > 0) triangles_.push_back(triangle);
  }
  tree_ = treeOver(triangles_);
  buried_.resize(triangles_.size());
  if (!hasOverlaps()) return;
  // A triangle may be buried in part, so it is judged in small pieces.
  subdivide(triangles_, std::clamp<std::size_t>(8 * triangles_.size(), 40'000, 1'000'000));
  tree_ = treeOver(triangles_);
  buried_.resize(triangles_.size());
#pragma omp parallel for schedule(dynamic, 256)
  for (std::size_t piece = 0; piece < triangles_.size(); ++piece) {
    buried_[piece] = isBuried(triangles_[piece], Point::Constant(1.0 / 3)) ? 1 : 0;
  }
}

bool Mesh::contains(const Point& point) const {
  // Voxel centres often lie exactly in line with the edges of a drawn part.
  const Point start = point + hair_ * Point(0, 0.00137, 0.00291);
  const auto missed = [&](const Bounds& box) {
    const Point ahead(std::max(start.x(), box.min().x()), start.y(), start.z());
    return box.contains(ahead) ? 0.0 : 1.0;
  };
  int winding = 0;
  tree_.search(missed, 0, [&](int triangle) { winding += crossing(triangles_[triangle], start); });
  return winding != 0;
}

bool Mesh::isBuried(const Triangle& triangle, const Point& weights) const {
  const Point point = weights[0] * triangle[0] + weights[1] * triangle[1] + weights[2] * triangle[2];
  const Point across = hair_ * normalOf(triangle).normalized();
  return contains(point + across) && contains(point - across);
}

bool Mesh::hasOverlaps() const {
  constexpr std::size_t kTried = 1500;
  for (std::size_t triangle = 0; triangle < triangles_.size(); triangle += 1 + triangles_.size() / kTried) {
    for (int corner = 0; corner < 3; ++corner) {
      if (isBuried(triangles_[triangle], Point::Constant(0.05) + 0.85 * Point::Unit(corner))) return true;
    }
  }
  return false;
}

double Mesh::distance(const Point& point) const {
  double least = std::numeric_limits<double>::infinity();
  tree_.search([&](const Bounds& box) { return box.squaredExteriorDistance(point); }, least,
               [&](int triangle) {
                 if (buried_[triangle] != 0) return;
                 least = std::min(least, (nearestOn(triangles_[triangle], point) - point).squaredNorm());
               });
  return contains(point) ? -std::sqrt(least) : std::sqrt(least);
}

}  // namespace tomomech
