#include "materials/laws/crystal.h"

#include <numeric>
#include <stdexcept>

#include "core/dense.h"
#include "core/small_lu.h"
#include "materials/laws/tensors.h"

namespace tomomech {

Crystal::Crystal(const Moduli& voigt, std::vector<SlipSystem> systems, const SlipFlow& flow)
    : isotropic_(isotropicPart(3, voigt)), systems_(std::move(systems)), flow_(flow) {
  if (systems_.size() > kMostSystems) throw std::invalid_argument("too many slip systems");
  for (int item = 0; item < 36; ++item)
    stiffness_(item) = mandelWeight(item / 6) * mandelWeight(item % 6) * voigt[item / 6][item % 6];
  compliance_ = inverseOf(stiffness_);
  for (const SlipSystem& system : systems_) {
    const Vector<3> normal = Vector<3>(system.normal.data()).normalized();
    schmid_.push_back(toMandel(Vector<3>(system.direction.data()).normalized() * normal.transpose()));
  }
}

double Crystal::accumulatedStrain(const double* state) const {
  // A power law creeps under any stress. That is not yet yielding.
  constexpr double kCreep = 1e-6;
  return state[kAccumulated] > kCreep ? state[kAccumulated] : 0;
}

double Crystal::potential(const Step& step, const Vector<6>& stress, PerSystem& slips) const {
  const double power = 1 / flow_.rateExponent;
  double sum = stress.dot(0.5 * compliance_ * stress - step.elasticStrain);
  for (std::size_t system = 0; system < schmid_.size(); ++system) {
    const double shear = schmid_[system].dot(stress);
    slips[system] =
        std::copysign(step.referenceSlip * std::pow(std::abs(shear) / step.strengths[system], power), shear);
    sum += slips[system] * shear / (power + 1);
  }
  return sum;
}

bool Crystal::relax(const Step& step, Vector<6>& stress, PerSystem& slips, Matrix<6>* tangent) const {
  // Newton's method creeps down a steep power, so it starts where no system slips by more than the whole strain.
  const double size = step.elasticStrain.norm();
  const double mostRatio = std::pow(size / step.referenceSlip, flow_.rateExponent);
  double excess = 1;
  for (std::size_t system = 0; system < schmid_.size() && size > 0; ++system)
    excess = std::max(excess, std::abs(schmid_[system].dot(stress)) / (mostRatio * step.strengths[system]));
  stress -= (1 - 1 / excess) * deviator(stress);

  double value = potential(step, stress, slips);
  for (int iteration = 0; iteration < 200 && std::isfinite(value); ++iteration) {
    Vector<6> gradient = compliance_ * stress - step.elasticStrain;
    Matrix<6> curvature = compliance_;
    for (std::size_t system = 0; system < schmid_.size(); ++system) {
      if (slips[system] == 0) continue;
      const Vector<6>& schmid = schmid_[system];
      gradient += slips[system] * schmid;
      curvature.noalias() += slips[system] / (flow_.rateExponent * schmid.dot(stress)) * schmid * schmid.transpose();
    }
    const SmallLu<6> factors(curvature);
    if (gradient.norm() <= 1e-11 * size) {
      for (int column = 0; column < 6 && tangent != nullptr; ++column)
        tangent->col(column) = factors.solve(Vector<6>(Vector<6>::Unit(column)));
      return true;
    }
    Vector<6> change = -factors.solve(gradient);
    const double allowed = value + 1e-13 * size * stress.norm();
    for (int halving = 0; halving < 60; ++halving, change /= 2) {
      value = potential(step, stress + change, slips);
      if (value <= allowed) break;
    }
    stress += change;
  }
  return false;
}

void Crystal::harden(const Step& step, const PerSystem& slips, double* state) const {
  const double total =
      std::accumulate(slips.begin(), slips.end(), 0.0, [](double sum, double slip) { return sum + std::abs(slip); });
  for (std::size_t system = 0; system < systems_.size(); ++system) {
    const double saturation = systems_[system].saturation;
    const double room = 1 - step.strengths[system] / saturation;
    if (room <= 0) continue;
    const double slip = std::lerp(std::abs(slips[system]), total, flow_.latentRatio);
    const double gain = flow_.hardening * slip * std::pow(room, flow_.hardeningExponent);
    // This is the gain to first order, and cannot pass the saturation in a long step.
    state[kGains + system] += gain / (1 + gain / (room * saturation));
  }
}

bool Crystal::respond(const Vector<6>& strain, const Increment& increment, const double* committed, double* trial,
                      Vector<6>& stress, Matrix<6>* tangent) const noexcept {
  std::copy_n(committed, stateSize(), trial);
  Step step{strain - Vector<6>(committed), flow_.rate * increment.seconds, {}};
  stress = stiffness_ * step.elasticStrain;
  if (step.referenceSlip == 0) {
    if (tangent != nullptr) *tangent = stiffness_;
    return std::isfinite(stress.sum());
  }
  for (std::size_t system = 0; system < systems_.size(); ++system)
    step.strengths[system] = systems_[system].strength + committed[kGains + system];
  PerSystem slips{};
  if (!relax(step, stress, slips, tangent)) return false;
  Vector<6> flow = Vector<6>::Zero();
  for (std::size_t system = 0; system < schmid_.size(); ++system) flow += slips[system] * schmid_[system];
  Eigen::Map<Vector<6>>{trial} += flow;
  trial[kAccumulated] += flow.norm() / kRootThreeHalves;
  if (flow_.hardening > 0) harden(step, slips, trial);
  return true;
}

}  // namespace tomomech
