#include "geometry/designs/solid.h"

namespace tomomech {
namespace {

double signedDistance(const Bounds& box, const Point& point) {
  const double outside = box.exteriorDistance(point);
  return outside > 0 ? outside : (box.min() - point).cwiseMax(point - box.max()).maxCoeff();
}

}  // namespace

double Solid::distance(const Point& point) const {
  double least = struts.nearest(point).distance;
  if (sheet) {
    const double endless = sheet->distance(point);
    least = std::min(least, sheetBounds ? std::max(endless, signedDistance(*sheetBounds, point)) : endless);
  }
  if (mesh) least = std::min(least, mesh->distance(point));
  return std::max(least, -cavities.nearest(point).distance);
}

double offsetForDensity(const Solid& solid, const Bounds& box, double density) {
  // An additive sequence fills the box evenly, and does not line up with struts as a grid would.
  constexpr double kRatio = 1.2207440846057596;  // The root of x⁴ = x + 1.
  const Point step(1 / kRatio, 1 / (kRatio * kRatio), 1 / (kRatio * kRatio * kRatio));
  std::vector<double> distances(400'000);
#pragma omp parallel for
  for (std::size_t sample = 0; sample < distances.size(); ++sample) {
    const Point place = static_cast<double>(sample) * step;
    distances[sample] = solid.distance(box.min() + (place - Point(place.array().floor())).cwiseProduct(box.sizes()));
  }
  const auto rank = distances.begin() + static_cast<Index>(density * static_cast<double>(distances.size() - 1));
  std::nth_element(distances.begin(), rank, distances.end());
  return *rank;
}

}  // namespace tomomech
