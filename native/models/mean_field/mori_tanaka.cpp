#include "models/mean_field/mori_tanaka.h"

#include <algorithm>
#include <span>

#include "core/dense.h"
#include "models/mean_field/newton.h"

namespace tomomech {
namespace {

/// The least tangent viscosity over the secant one. Without a rate effect it would be zero, and the matrix would not
/// constrain a particle at all in plane shear.
constexpr double kLeastTangent = 0.04;
/// The stress that the relaxation of one step may be wrong by at first order, over the largest stress so far.
constexpr double kStepTolerance = 5e-4;

class MoriTanaka final : public FastModel {
 public:
  MoriTanaka(std::vector<MeanFieldPhase> phases, bool additive)
      : additive_(additive && phases[0].flow),
        elastic_(responseAtRest(*phases[0].law).first),
        stiffness_(stiffnessScale(*phases[0].law)),
        predictor_(6 * std::ssize(phases)) {
    for (MeanFieldPhase& given : phases) {
      Phase& phase = phases_.emplace_back(Phase{std::move(given)});
      phase.committed = phase.trial = std::vector<double>(phase.law ? phase.law->stateSize() : 0);
      phase.hill = hillTensor(phase.shape, elastic_);
      phase.constraint = Matrix<6>::Identity() - phase.hill * elastic_;
    }
  }

  std::optional<MeanState> solve(const StepLoad& load) override {
    strains_ = predictor_.guess(load);
    const Equations equations{
        [&](const Eigen::VectorXd& strains, Eigen::VectorXd& residual) { return evaluate(load, strains, residual); },
        [&](Eigen::MatrixXd& jacobian) { return differentiate(load, jacobian); }};
    if (!solveEquations(equations, strains_) || !isAccurate()) return std::nullopt;
    return mean_;
  }

  void commit() override {
    predictor_.extend(strains_);
    for (Phase& phase : phases_) {
      phase.committed = phase.trial;
      phase.before = phase.now;
      largestStress_ = std::max(largestStress_, phase.now.stress.norm());
    }
  }

  [[nodiscard]] std::vector<PhaseMean> phases() const override {
    std::vector<PhaseMean> means;
    for (const Phase& phase : phases_) {
      const double accumulated = phase.law ? phase.law->accumulatedStrain(phase.committed.data()) : 0;
      means.push_back({phase.before, accumulated, accumulated > 0 ? 1.0 : 0.0,
                       phase.flow ? std::optional(phase.flow->backStress(phase.committed.data())) : std::nullopt});
    }
    return means;
  }

 private:
  struct Phase : MeanFieldPhase {
    std::vector<double> committed{}, trial{};
    MeanState before{}, now{};
    Matrix<6> tangent = Matrix<6>::Zero();
    /// The interaction law is multiplied by `constraint`, I − P C, so that it stays finite for layers.
    Matrix<6> hill = Matrix<6>::Zero(), constraint = Matrix<6>::Zero();
    /// The viscous interaction for a matrix of unit viscosity.
    Matrix<6> relaxation = Matrix<6>::Zero();
  };

  /// Sets `fluidity_`, which is the step's duration over the secant viscosity of the matrix.
  void followFlow() {
    const Phase& matrix = phases_[0];
    fluidity_ = 0;
    fluiditySlope_.setZero();
    if (!additive_ || !matrix.flow) return;
    const double accumulated = matrix.trial[PlasticFlow::kAccumulated];
    const double step = accumulated - matrix.committed[PlasticFlow::kAccumulated];
    if (step <= 0) return;
    const Vector<6> relative = deviator(matrix.now.stress) - matrix.flow->backStress(matrix.trial.data());
    const double equivalent = kRootThreeHalves * relative.norm();
    const Vector<6> direction = relative.normalized();
    fluidity_ = 3 * step / equivalent;
    fluiditySlope_ = 3 / (kRootThreeHalves * equivalent) *
                     (direction - matrix.tangent.transpose() * direction / (2 * matrix.law->elasticPart().mu));
    const double exponent = matrix.flow->overstress ? matrix.flow->overstress->exponent : 0;
    const double ratio =
        std::max(kLeastTangent, exponent * (1 - matrix.flow->hardening.at(accumulated).value / equivalent));
    // The quadrature costs more than all the rest, and is not repeated for changes that the curve would not show.
    if (std::abs(ratio - ratio_) > 2e-3 || std::abs(direction.dot(direction_)) < 1 - 1e-5) relaxAlong(direction, ratio);
  }

  void relaxAlong(const Vector<6>& direction, double ratio) {
    direction_ = direction;
    ratio_ = ratio;
    const Matrix<6> deviatoric = isotropicMatrix({-1.0 / 3, 0.5});
    const Matrix<6> viscosity = 2 * (deviatoric - (1 - ratio) * direction * direction.transpose());
    for (Phase& phase : std::span(phases_).subspan(1)) {
      const Matrix<6> hill = deviatoric * hillTensor(phase.shape, viscosity + isotropicMatrix({1e7, 0})) * deviatoric;
      phase.relaxation = phase.constraint * inverseOf((1 + 1e-6) * Matrix<6>::Identity() - hill * viscosity) * hill;
    }
  }

  /// The step's duration over the time in which a phase's misfit relaxes.
  [[nodiscard]] double decayOf(const Phase& phase) const {
    return fluidity_ * (elastic_ * phase.relaxation).trace() / 5;
  }

  /// The weight of the step's end: the midpoint rule for short steps, and backward Euler for long ones.
  [[nodiscard]] double endWeight(const Phase& phase) const { return (3 + decayOf(phase)) / (6 + decayOf(phase)); }

  [[nodiscard]] Vector<6> misfitChange(const Phase& phase) const {
    return phase.now.stress - phase.before.stress - phases_[0].now.stress + phases_[0].before.stress;
  }

  [[nodiscard]] Vector<6> meanMisfit(const Phase& phase) const {
    return phase.before.stress - phases_[0].before.stress + endWeight(phase) * misfitChange(phase);
  }

  bool evaluate(const StepLoad& load, const Eigen::VectorXd& strains, Eigen::VectorXd& residual) {
    mean_ = {};
    for (Eigen::Index number = 0; Phase & phase : phases_) {
      phase.now.strain = strains.segment<6>(6 * number++);
      if (phase.law && !phase.law->respond(phase.now.strain, load.increment, phase.committed.data(), phase.trial.data(),
                                           phase.now.stress, &phase.tangent)) {
        return false;
      }
      mean_.strain += phase.fraction * phase.now.strain;
      mean_.stress += phase.fraction * phase.now.stress;
    }
    followFlow();
    residual.head<6>() = missOf(load, mean_, stiffness_);
    const Vector<6> matrixChange = phases_[0].now.strain - phases_[0].before.strain;
    for (Eigen::Index number = 1; number < std::ssize(phases_); ++number) {
      const Phase& phase = phases_[number];
      residual.segment<6>(6 * number) = phase.constraint * (phase.now.strain - phase.before.strain - matrixChange) +
                                        phase.hill * misfitChange(phase) +
                                        fluidity_ * phase.relaxation * meanMisfit(phase);
    }
    return true;
  }

  bool differentiate(const StepLoad& load, Eigen::MatrixXd& jacobian) const {
    jacobian.setZero();
    for (Eigen::Index number = 0; number < std::ssize(phases_); ++number) {
      const Phase& phase = phases_[number];
      jacobian.block<6, 6>(0, 6 * number) =
          phase.fraction * missSlope(load, Matrix<6>::Identity(), phase.tangent, stiffness_);
      if (number == 0) continue;
      const Matrix<6> compliance = phase.hill + fluidity_ * endWeight(phase) * phase.relaxation;
      jacobian.block<6, 6>(6 * number, 6 * number) = phase.constraint + compliance * phase.tangent;
      jacobian.block<6, 6>(6 * number, 0) = phase.relaxation * meanMisfit(phase) * fluiditySlope_.transpose() -
                                            phase.constraint - compliance * phases_[0].tangent;
    }
    return true;
  }

  [[nodiscard]] bool isAccurate() const {
    const double scale = std::max(largestStress_, phases_[0].now.stress.norm());
    return std::ranges::all_of(std::span(phases_).subspan(1), [&](const Phase& phase) {
      const Vector<6> error = fluidity_ / 2 * elastic_ * (phase.relaxation * misfitChange(phase));
      return error.norm() <= kStepTolerance * (1 + decayOf(phase)) * scale;
    });
  }

  bool additive_;
  Matrix<6> elastic_;
  double stiffness_;
  Predictor predictor_;
  std::vector<Phase> phases_;
  Eigen::VectorXd strains_;
  MeanState mean_;
  double largestStress_ = 0, fluidity_ = 0, ratio_ = 0;
  Vector<6> fluiditySlope_ = Vector<6>::Zero(), direction_ = Vector<6>::Zero();
};

}  // namespace

std::unique_ptr<FastModel> makeMoriTanaka(std::vector<MeanFieldPhase> phases, bool additive) {
  return std::make_unique<MoriTanaka>(std::move(phases), additive);
}

}  // namespace tomomech
