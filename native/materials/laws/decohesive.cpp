#include "materials/laws/decohesive.h"

#include <Eigen/LU>

#include "materials/laws/tensors.h"

namespace tomomech {
namespace {

/// Of the stiffness that flow takes away. The exact tangent is singular, and sends Newton's method far astray.
constexpr double kKeptTangent = 0.03;

/// The jump of one step, and its derivative by the trial traction.
struct Flow {
  Vector<3> jump = Vector<3>::Zero();
  Matrix<3> slope = Matrix<3>::Zero();

  /// Adds one mode, by backward Euler in series with a spring. `modes` projects onto its directions, and `travel` is
  /// the rate times the duration.
  void add(const Vector<3>& trial, const Matrix<3>& modes, double strength, double spring, double travel) {
    const Vector<3> traction = modes * trial;
    const double size = traction.norm();
    if (size <= strength) return;
    const double drag = spring * travel;
    const double excess =
        2 * (size - strength) / (strength + std::sqrt(strength * strength + 4 * drag * (size - strength)));
    const double secant = travel * excess * excess / size;
    const double rise = 2 * travel * excess / (strength + 2 * drag * excess);
    jump += secant * traction;
    slope += secant * modes + (rise - secant) / (size * size) * traction * traction.transpose();
  }
};

}  // namespace

bool Decohesive::respond(const Vector<6>& strain, const Increment& increment, const double* committed, double* trial,
                         Vector<6>& stress, Matrix<6>* tangent) const noexcept {
  std::copy_n(committed, kOwnSize, trial);
  const bool found =
      committed[kRate] > 0
          ? separate(strain - Vector<6>(committed + kStrain), increment, committed, trial, stress, tangent)
          : solid_->respond(strain, increment, committed + kOwnSize, trial + kOwnSize, stress, tangent);
  stress *= 1 - committed[kLoss];
  if (tangent != nullptr) *tangent *= 1 - committed[kLoss];
  Vector<6>::Map(trial + kStress) = stress;
  return found;
}

/// The jump is a fixed point of the return against isotropic springs. For an isotropic elastic solid, Newton's method
/// finds it in one step.
bool Decohesive::separate(const Vector<6>& strain, const Increment& increment, const double* committed, double* trial,
                          Vector<6>& stress, Matrix<6>* tangent) const {
  const Vector<3> normal = Vector<3>(committed + kNormal).normalized();
  const Matrix<3> across = normal * normal.transpose();
  const Matrix<3> along = Matrix<3>::Identity() - across;
  const auto [lambda, mu] = solid_->elasticPart();
  const Matrix<3> springs = (lambda + 2 * mu) * across + mu * along;
  const double travel = committed[kRate] * increment.seconds;
  Eigen::Matrix<double, 6, 3> toStrain;
  for (int axis = 0; axis < 3; ++axis) toStrain.col(axis) = toMandel(Vector<3>::Unit(axis) * normal.transpose());

  Vector<3> jump = Vector<3>::Zero();
  Vector<3> step = Vector<3>::Zero();
  double lastMisfit = INFINITY;
  Matrix<6> stiffness;
  for (int iteration = 0; iteration < 200; ++iteration) {
    if (!solid_->respond(strain - toStrain * jump, increment, committed + kOwnSize, trial + kOwnSize, stress,
                         &stiffness))
      return false;
    const Vector<3> traction = toStrain.transpose() * stress;
    Flow flow;
    flow.add(traction + springs * jump, across, committed[kStrengths], lambda + 2 * mu, travel);
    flow.add(traction + springs * jump, along, committed[kStrengths + 1], mu, travel);
    if (iteration == 0 && flow.jump.isZero(0)) {
      if (tangent != nullptr) *tangent = stiffness;
      return true;
    }
    const Eigen::Matrix<double, 6, 3> relief = stiffness * toStrain;
    const Matrix<3> inverse =
        (Matrix<3>::Identity() - flow.slope * (springs - toStrain.transpose() * relief)).inverse();
    const double misfit = (flow.jump - jump).norm();
    if (misfit > 1e-10 * strain.norm()) {
      // A flowing solid is soft, so a full step can pass over its elastic range, and the next one go further back.
      if (misfit >= lastMisfit && step.norm() > lastMisfit / 4) {
        step /= 2;
        jump -= step;
        continue;
      }
      step = misfit < lastMisfit ? Vector<3>(inverse * (flow.jump - jump)) : Vector<3>(flow.jump - jump);
      jump += step;
      lastMisfit = misfit;
      continue;
    }
    if (tangent != nullptr)
      *tangent = stiffness - (1 - kKeptTangent) * relief * (inverse * flow.slope) * (toStrain.transpose() * stiffness);
    Vector<6>::Map(trial + kStrain) += toStrain * jump;
    trial[kTravel] += std::max(0.0, jump.dot(normal)) + (along * jump).norm();
    // By the trapezoid rule, which suits a falling strength.
    trial[kWork] +=
        jump.dot((1 - committed[kLoss]) * traction + toStrain.transpose() * Vector<6>(committed + kStress)) / 2;
    return true;
  }
  return false;
}

}  // namespace tomomech
