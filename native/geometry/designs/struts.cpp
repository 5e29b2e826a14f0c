#include "geometry/designs/struts.h"

#include <limits>

namespace tomomech {
namespace {

Bounds axisBounds(const Strut& strut) { return {strut.start.cwiseMin(strut.end), strut.start.cwiseMax(strut.end)}; }

}  // namespace

Struts::Struts(std::vector<Strut> struts) : struts_(std::move(struts)) {
  std::vector<Bounds> boxes;
  for (const Strut& strut : struts_) {
    boxes.push_back(axisBounds(strut));
    thickest_ = std::max(thickest_, strut.radius);
  }
  tree_ = BoxTree(boxes);
}

Struts::Nearest Struts::nearest(const Point& point) const {
  Nearest best{std::numeric_limits<double>::infinity(), -1};
  double limit = best.distance;
  tree_.search([&](const Bounds& box) { return box.squaredExteriorDistance(point); }, limit,
               [&](int strut) {
                 const double distance = struts_[strut].distance(point);
                 if (distance >= best.distance) return;
                 best = {distance, strut};
                 limit = (distance + thickest_) * (distance + thickest_);
               });
  return best;
}

std::vector<Strut> Struts::around(int strut, double reach) const {
  const Bounds own = axisBounds(struts_[strut]);
  std::vector<Strut> found;
  tree_.search([&](const Bounds& box) { return box.exteriorDistance(own); }, reach + thickest_,
               [&](int other) {
                 if (other != strut) found.push_back(struts_[other]);
               });
  return found;
}

}  // namespace tomomech
