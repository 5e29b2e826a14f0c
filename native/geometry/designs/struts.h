#pragma once
#include "geometry/designs/box_tree.h"

namespace tomomech {

/// All points within `radius` of a segment; a ball if its ends coincide.
struct Strut {
  Point start, end;
  double radius;

  [[nodiscard]] Point nearestOnAxis(const Point& point) const {
    const Point span = end - start;
    const double squared = span.squaredNorm();
    return squared == 0 ? start : Point(start + std::clamp((point - start).dot(span) / squared, 0.0, 1.0) * span);
  }
  /// Negative inside.
  [[nodiscard]] double distance(const Point& point) const { return (point - nearestOnAxis(point)).norm() - radius; }
};

class Struts {
 public:
  struct Nearest {
    double distance;  ///< Infinite if there are no struts.
    int strut;
  };

  explicit Struts(std::vector<Strut> struts);

  [[nodiscard]] const std::vector<Strut>& all() const { return struts_; }
  [[nodiscard]] Nearest nearest(const Point& point) const;
  /// The other struts that may come within `reach` of this one's axis.
  [[nodiscard]] std::vector<Strut> around(int strut, double reach) const;

 private:
  std::vector<Strut> struts_;
  /// Over the axes alone.
  BoxTree tree_;
  double thickest_ = 0;
};

}  // namespace tomomech
