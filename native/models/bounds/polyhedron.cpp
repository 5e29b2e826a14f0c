#include "models/bounds/polyhedron.h"

#include <numbers>

namespace tomomech {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

double inner(const Spacing& left, const Spacing& right) {
  return left[0] * right[0] + left[1] * right[1] + left[2] * right[2];
}

Spacing cross(const Spacing& left, const Spacing& right) {
  return {left[1] * right[2] - left[2] * right[1], left[2] * right[0] - left[0] * right[2],
          left[0] * right[1] - left[1] * right[0]};
}

Spacing between(const Spacing& from, const Spacing& to) { return {to[0] - from[0], to[1] - from[1], to[2] - from[2]}; }

/// Without the library's care for infinities, which costs more than the product.
Amplitude times(const Amplitude& left, const Amplitude& right) {
  return {left.real() * right.real() - left.imag() * right.imag(),
          left.real() * right.imag() + left.imag() * right.real()};
}

}  // namespace

Polyhedron::Polyhedron(const std::vector<std::vector<Spacing>>& faces, const Spacing& lengths, Index mostTurns)
    : lengths_(lengths), mostTurns_(mostTurns) {
  for (const std::vector<Spacing>& points : faces) {
    Face face{};
    std::vector<Spacing> fan;
    for (std::size_t at = 2; at < points.size(); ++at) {
      fan.push_back(cross(between(points[0], points[at - 1]), between(points[0], points[at])));
      for (int axis = 0; axis < 3; ++axis) face.normal[axis] += fan.back()[axis];
    }
    face.area = std::sqrt(inner(face.normal, face.normal)) / 2;
    if (face.area == 0) continue;
    for (double& part : face.normal) part /= 2 * face.area;
    for (std::size_t at = 2; at < points.size(); ++at) {
      const double share = inner(fan[at - 2], face.normal) / (6 * face.area);
      for (int axis = 0; axis < 3; ++axis)
        face.centroid[axis] += share * (points[0][axis] + points[at - 1][axis] + points[at][axis]);
    }
    for (std::size_t at = 0; at < points.size(); ++at) {
      Corner& corner = face.corners.emplace_back();
      corner.edge = between(points[(at + points.size() - 1) % points.size()], points[at]);
      corner.outward = cross(corner.edge, face.normal);
      face.perimeter += std::sqrt(inner(corner.edge, corner.edge));
      for (int axis = 0; axis < 3; ++axis) {
        for (Index turns = -mostTurns; turns <= mostTurns; ++turns)
          corner.phases[axis].push_back(
              std::polar(1.0, -kTurn * static_cast<double>(turns) * points[at][axis] / lengths[axis]));
      }
    }
    faces_.push_back(std::move(face));
  }
}

Amplitude Polyhedron::integral(const Face& face, const Extent& turns, const Spacing& wave) const {
  const Spacing across = cross(face.normal, wave);
  const double inPlane = inner(across, across);
  // Below this the sum over the edges cancels, and the phase is uniform over the face to twelve digits.
  if (inPlane * face.perimeter * face.perimeter < 1e-11) return std::polar(face.area, -inner(wave, face.centroid));
  const auto phaseAt = [&](const Corner& corner) {
    const auto factor = [&](int axis) { return corner.phases[axis][mostTurns_ + turns[axis]]; };
    return times(times(factor(0), factor(1)), factor(2));
  };
  Amplitude sum = 0;
  Amplitude before = phaseAt(face.corners.back());
  for (const Corner& corner : face.corners) {
    const Amplitude after = phaseAt(corner);
    const double angle = inner(wave, corner.edge);
    // The mean of the phase along the edge, by a series where the difference of its ends would cancel.
    const Amplitude mean =
        std::abs(angle) < 1e-3 ? (before + after) * (0.5 + angle * angle / 24) : times(after - before, {0, 1 / angle});
    sum += inner(wave, corner.outward) * mean;
    before = after;
  }
  return times(sum, {0, 1 / inPlane});
}

Amplitude Polyhedron::coefficient(const Extent& turns) const {
  const double volume = lengths_[0] * lengths_[1] * lengths_[2];
  Amplitude sum = 0;
  if (turns == Extent{}) {
    for (const Face& face : faces_) sum += face.area * inner(face.normal, face.centroid);
    return sum / (3 * volume);
  }
  Spacing wave{};
  for (int axis = 0; axis < 3; ++axis) wave[axis] = kTurn * static_cast<double>(turns[axis]) / lengths_[axis];
  for (const Face& face : faces_) sum += inner(wave, face.normal) * integral(face, turns, wave);
  return times(sum, {0, 1 / (volume * inner(wave, wave))});
}

}  // namespace tomomech
