#include "materials/laws/shape_memory.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tomomech {
namespace {

/// The back stress is a secant modulus times the new transformation strain. This is the return for a given modulus.
struct Candidate {
  Vector<6> direction;  ///< Of the change in transformation strain.
  Vector<6> strain;
  Vector<6> rate;   ///< The derivative of `strain` by the secant modulus.
  double returned;  ///< The radius over the trial driving stress: 1 or more where nothing transforms.
};

/// `load` is twice the shear modulus times the strain deviator.
Candidate candidateAt(double secant, double twiceShear, double radius, const Vector<6>& load, const Vector<6>& old) {
  const double stiffness = twiceShear + secant;
  const Vector<6> driving = load - stiffness * old;
  const double length = driving.norm();
  if (length <= radius) return {Vector<6>::Zero(), old, Vector<6>::Zero(), 1};
  const Vector<6> direction = driving / length;
  const Vector<6> strain = (load - radius * direction) / stiffness;
  const double returned = radius / length;
  return {direction, strain, (returned * (old - direction.dot(old) * direction) - strain) / stiffness, returned};
}

/// Newton's method within a bracket, for a falling function that is not negative at `low`. `evaluate` gives the value
/// and the slope, and is last called at the root.
template <class Function>
bool findRoot(double low, double scale, double tolerance, const Function& evaluate) {
  double high = std::numeric_limits<double>::infinity();
  double at = low;
  for (int iteration = 0; iteration < 200; ++iteration) {
    const auto [value, slope] = evaluate(at);
    (value > 0 ? low : high) = at;
    if (std::abs(value) <= tolerance || low >= (1 - 1e-15) * high) return true;
    at -= value / slope;
    if (at > low && at < high) continue;
    at = std::isinf(high) ? 2 * low + scale : (low + high) / 2;
  }
  return false;
}

}  // namespace

bool ShapeMemory::respond(const Vector<6>& strain, const Increment& increment, const double* committed, double* trial,
                          Vector<6>& stress, Matrix<6>* tangent) const noexcept {
  if (!std::isfinite(strain.sum())) return false;
  const double radius = transformation_.radius;
  const double hardening = transformation_.hardening;
  const double twiceShear = 2 * elastic_.mu;
  const double threshold =
      transformation_.slope * std::max(0.0, increment.temperature - transformation_.martensiteFinish);
  const Vector<6> load = twiceShear * deviator(strain);
  const Vector<6> old = deviator(Vector<6>(committed));
  const double oldSize = old.norm();
  const auto finish = [&](const Vector<6>& transformed) {
    Vector<6>::Map(trial) = transformed;
    stress = isotropicStress(elastic_, strain - transformed);
    if (tangent != nullptr) *tangent = isotropicMatrix(elastic_);
    return true;
  };

  const double pull = oldSize == 0 ? load.norm() - radius : (load + radius / oldSize * old).norm();
  if (pull <= threshold + 1e-10 * radius) return finish(Vector<6>::Zero());
  // A state that was rounded to single precision must still count as fully transformed.
  const bool wasFull = std::abs(oldSize / transformation_.largestStrain - 1) < 1e-6;
  const double limit = wasFull ? oldSize : transformation_.largestStrain;
  if (oldSize > 0) {
    const Vector<6> trialDeviator = load - twiceShear * old;
    double secant = hardening + threshold / oldSize;
    if (wasFull) secant = std::max(secant, trialDeviator.dot(old) / (oldSize * oldSize));
    if ((trialDeviator - secant * old).norm() <= (1 + 1e-12) * radius) return finish(old);
  }

  const double least = hardening + threshold / limit;
  Candidate found = candidateAt(least, twiceShear, radius, load, old);
  const bool isFull = found.strain.norm() > limit;
  // The condition that fixes the secant modulus falls by `weight` times the growth of the strain's norm.
  double weight = 0;
  double slope = 0;
  const auto condition = [&](double secant) {
    found = candidateAt(secant, twiceShear, radius, load, old);
    const double size = found.strain.norm();
    const double growth = found.strain.dot(found.rate) / size;
    weight = isFull ? -twiceShear : secant - hardening;
    slope = -weight * growth - (isFull ? 0 : size);
    return std::pair(isFull ? twiceShear * (size - limit) : threshold - weight * size, slope);
  };
  if (!findRoot(least, twiceShear, 1e-14 * (isFull ? twiceShear * limit : threshold + radius), condition)) return false;
  finish(found.strain);
  if (tangent == nullptr || found.returned >= 1) return true;

  const double share = twiceShear * found.strain.norm() / (load - radius * found.direction).norm();
  const Vector<6> unit = found.strain.normalized();
  const Vector<6> sizeRate =
      share * ((1 - found.returned) * unit + found.returned * found.direction.dot(unit) * found.direction);
  *tangent = isotropicMatrix(softenedInShear(elastic_, elastic_.mu * share * (1 - found.returned)));
  *tangent -= (twiceShear * share * found.returned * found.direction).lazyProduct(found.direction.transpose());
  *tangent -= (twiceShear * weight / slope * found.rate).lazyProduct(sizeRate.transpose());
  return std::isfinite(tangent->sum());
}

}  // namespace tomomech
