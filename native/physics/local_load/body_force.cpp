#include "physics/local_load/body_force.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "core/wrapped.h"

namespace tomomech {
namespace {

/// A vector in each cell of the support.
using Pattern = std::vector<Spacing>;

double inner(const Spacing& left, const Spacing& right) {
  return std::inner_product(left.begin(), left.end(), right.begin(), 0.0);
}

/// What the moment acts on, at a place whose squared distance is `share` of the squared radius.
Spacing slopeOf(const BodyLoad& load, const Spacing& place, double share, int dimensions) {
  const double rest = 1 - share;
  const double square = load.radius * load.radius;
  Spacing slope = load.shape == BodyLoad::Shape::sine ? load.normal : place;
  double factor = 8 * rest * rest * rest / square;
  if (load.shape == BodyLoad::Shape::compact) factor = 48 * rest * (4 * share - (dimensions + 2) * rest) / square;
  if (load.shape == BodyLoad::Shape::sine)
    factor = std::sin(std::numbers::pi * inner(place, load.normal) / load.radius) / load.radius;
  for (double& part : slope) part *= factor;
  return slope;
}

/// Sampling leaves the compact shape a small dipole. The slope of s (1 − s)³, with s = r²/a², takes it out without
/// changing the strain at the centre, which `balance` would.
void cancelDipole(const Pattern& places, double radius, Pattern& slopes) {
  const auto mendAt = [&](const Spacing& place) {
    const double share = inner(place, place) / (radius * radius);
    return (1 - share) * (1 - share) * (4 * share - 1);
  };
  double dipole = 0;
  double mend = 0;
  double size = 0;
  for (std::size_t at = 0; at < places.size(); ++at) {
    const double term = mendAt(places[at]) * inner(places[at], places[at]);
    dipole += inner(slopes[at], places[at]);
    mend += term;
    size += std::abs(term);
  }
  // On a few cells its own dipole may cancel.
  if (mend <= size / 2) return;
  for (std::size_t item = 0; item < 3 * places.size(); ++item)
    slopes[item / 3][item % 3] -= dipole / mend * mendAt(places[item / 3]) * places[item / 3][item % 3];
}

/// The motions that the force must do no work on.
std::vector<Pattern> freeMotions(BodyLoad::Shape shape, const Pattern& places) {
  std::vector<Pattern> motions;
  for (int axis = 0; axis < 3; ++axis) {
    for (Spacing& moved : motions.emplace_back(places.size())) moved[axis] = 1;
  }
  // A periodic slab cannot turn.
  for (int item = 0; item < 9 && shape != BodyLoad::Shape::sine; ++item) {
    const auto [moving, along] = std::array{item / 3, item % 3};
    if (shape == BodyLoad::Shape::dipole && moving >= along) continue;
    Pattern& motion = motions.emplace_back(places.size());
    for (std::size_t at = 0; at < places.size(); ++at) {
      motion[at][moving] = places[at][along];
      if (shape == BodyLoad::Shape::dipole) motion[at][along] = -places[at][moving];
    }
  }
  return motions;
}

/// Takes the least from the forces, in the norm of the inverse weights, so that they do no work on the motions.
void balance(std::vector<Pattern> motions, const std::vector<double>& weights, std::vector<CellForce>& forces) {
  const auto product = [&](const Pattern& left, const Pattern& right) {
    double sum = 0;
    for (std::size_t at = 0; at < weights.size(); ++at) sum += weights[at] * inner(left[at], right[at]);
    return sum;
  };
  for (auto motion = motions.begin(); motion != motions.end(); ++motion) {
    const double square = product(*motion, *motion);
    if (square < 1e-12) continue;
    double work = 0;
    for (std::size_t at = 0; at < weights.size(); ++at) work += inner(forces[at].force, (*motion)[at]);
    for (std::size_t item = 0; item < 3 * weights.size(); ++item)
      forces[item / 3].force[item % 3] -= work / square * weights[item / 3] * (*motion)[item / 3][item % 3];
    for (auto later = motion + 1; later != motions.end(); ++later) {
      const double share = product(*later, *motion) / square;
      for (std::size_t item = 0; item < 3 * weights.size(); ++item)
        (*later)[item / 3][item % 3] -= share * (*motion)[item / 3][item % 3];
    }
  }
}

}  // namespace

std::vector<CellForce> balancedForces(const BodyLoad& load, const Extent& centre, const PlainCells& cells) {
  const Spacing spacing = cells.relativeSpacing();
  const int dimensions = 3 - static_cast<int>(std::ranges::count(cells.size, 1));
  const auto shareAt = [&](const Spacing& place) {
    return (load.shape == BodyLoad::Shape::sine ? std::pow(inner(place, load.normal), 2) : inner(place, place)) /
           (load.radius * load.radius);
  };
  std::vector<Extent> support;
  Pattern everywhere;
  Pattern slopes;
  Window{{0, 0, 0}, cells.size}.forEach([&](Extent cell) {
    Spacing place{};
    for (int axis = 0; axis < 3; ++axis) {
      const Index step = cell[axis] - cells.size[axis] / 2;
      place[axis] = static_cast<double>(step) * spacing[axis];
      cell[axis] = centre[axis] + step;
    }
    if (shareAt(place) >= 1) return;
    support.push_back(wrapped(cell, cells.size));
    everywhere.push_back(place);
    slopes.push_back(slopeOf(load, place, shareAt(place), dimensions));
  });
  if (load.shape == BodyLoad::Shape::compact) cancelDipole(everywhere, load.radius, slopes);

  std::vector<CellForce> forces;
  std::vector<double> weights;
  Pattern places;
  for (std::size_t at = 0; at < support.size(); ++at) {
    if (cells.materials[wrappedOffset(support[at], cells.size)] == 0) continue;
    const auto& [x, y, z] = load.moment;
    forces.push_back({support[at], {inner(x, slopes[at]), inner(y, slopes[at]), inner(z, slopes[at])}});
    weights.push_back(std::pow(1 - shareAt(everywhere[at]), 2));
    places.push_back(everywhere[at]);
  }
  balance(freeMotions(load.shape, places), weights, forces);
  return forces;
}

}  // namespace tomomech
