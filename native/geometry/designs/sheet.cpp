#include "geometry/designs/sheet.h"

#include <cmath>
#include <numbers>

namespace tomomech {
namespace {

struct Level {
  double value;
  Point gradient;
};

/// `angles` run through 2π in a cell.
Level levelAt(SheetKind kind, const Point& angles) {
  const Point sines = angles.array().sin();
  const Point cosines = angles.array().cos();
  if (kind == SheetKind::schwarz) return {cosines.sum(), -sines};
  Level level{0, Point::Zero()};
  for (int axis = 0; axis < 3; ++axis) {
    const int next = (axis + 1) % 3;
    level.value += sines[axis] * cosines[next];
    level.gradient[axis] += cosines[axis] * cosines[next];
    level.gradient[next] -= sines[axis] * sines[next];
  }
  return level;
}

/// Moves a point onto the surface by Newton steps, and returns the normal there.
Point settle(SheetKind kind, Point& angles) {
  constexpr double kLongestStep = 0.6;
  Point normal = Point::UnitX();
  for (int step = 0; step < 12; ++step) {
    const auto [value, gradient] = levelAt(kind, angles);
    const double slope = gradient.norm();
    // The middle of a channel has no slope, and any way out will do.
    if (slope > 1e-9) normal = gradient / slope;
    const double length = std::clamp(value / std::max(slope, 1e-9), -kLongestStep, kLongestStep);
    angles -= length * normal;
    if (std::abs(length) < 1e-2) break;
  }
  return normal;
}

}  // namespace

double Sheet::distance(const Point& point) const {
  const double scale = 2 * std::numbers::pi / cellSize;
  const Point start = scale * point;
  Point foot = start;
  Point normal = settle(kind, foot);
  double least = (foot - start).norm();
  // The foot slides along the surface until the point lies on its normal.
  for (int round = 0; round < 4; ++round) {
    const Point slide = (start - foot) - normal * normal.dot(start - foot);
    if (slide.norm() < 1e-2 * least) break;
    foot += slide;
    normal = settle(kind, foot);
    least = std::min(least, (foot - start).norm());
  }
  return least / scale - thickness / 2;
}

}  // namespace tomomech
