#include "models/reduced/tfa_model.h"

namespace tomomech {
namespace {

/// Columns whose outer products sum to about this matrix, by Cholesky's method with pivoting.
Eigen::MatrixXd leadingFactors(Eigen::MatrixXd rest) {
  Eigen::MatrixXd factors = Eigen::MatrixXd::Zero(rest.rows(), ReducedState::kPatterns);
  const double negligible = 1e-12 * rest.trace();
  for (Index column = 0; column < std::min(rest.rows(), factors.cols()); ++column) {
    Index pivot = 0;
    if (rest.diagonal().maxCoeff(&pivot) <= negligible) break;
    factors.col(column) = rest.col(pivot) / std::sqrt(rest(pivot, pivot));
    rest -= factors.col(column).lazyProduct(factors.col(column).transpose());
  }
  return factors;
}

}  // namespace

TfaModel::TfaModel(Reduction reduction, std::vector<std::unique_ptr<Law<6>>> laws, const double* influences)
    : reduction_(std::move(reduction)),
      laws_(std::move(laws)),
      influences_(Eigen::MatrixXd::Map(influences, reduction_.effects(), reduction_.causes())),
      stresses_(Eigen::MatrixXd::Zero(6, reduction_.causes())),
      predictor_(reduction_.modes()),
      causes_(reduction_.causes()) {
  for (Index subset = 0; subset < reduction_.count(); ++subset) {
    const TfaSolid& solid = reduction_.solidOf(subset);
    const double fraction = reduction_[subset].fraction;
    const Matrix<6> stiffness = fraction * solid.stiffness();
    stresses_ += stiffness.lazyProduct(influences_.middleRows<6>(reduction_.meanStrainAt(subset)));
    stresses_.col(Reduction::kThermalLoad) += fraction * solid.stress(Vector<6>::Zero(), 1);
    stresses_.middleCols(Reduction::kLoads + reduction_.firstMode(subset), solid.directions()) -=
        Matrix<6>(stiffness * solid.basis()).leftCols(solid.directions());
    const Index count = reduction_[subset].points.cols();
    const std::vector<double> virgin(count * lawOf(subset).stateSize());
    const Index modes = reduction_.modes(subset);
    points_.push_back({virgin, virgin, std::vector<Matrix<6>>(count), Eigen::MatrixXd::Zero(modes, modes)});
  }
}

TfaModel::PointModes TfaModel::modesAt(Index subset, Index point) const {
  return {reduction_[subset].points.col(point).data() + 1, reduction_.modes(subset), 6};
}

double TfaModel::accumulatedAt(Index subset, Index point) const {
  return lawOf(subset).accumulatedStrain(points_[subset].committed.data() + point * lawOf(subset).stateSize());
}

void TfaModel::setControl(const MixedControl& control) {
  if (control_ && control_->isLike(control)) return;
  control_ = control;
  // A strain that meets no resistance, as across loose layers, must not run away with the solver's error.
  const Matrix<6> elastic = stresses_.leftCols<6>();
  compliance_ = control.compliance(elastic + 1e-8 * elastic.trace() * Matrix<6>::Identity());
  const Index modes = reduction_.modes();
  const Eigen::MatrixXd freed = compliance_.lazyProduct(stresses_.rightCols(modes));
  coupling_ = influences_.topRightCorner(modes, modes) - influences_.topLeftCorner(modes, 6).lazyProduct(freed);
}

/// Takes the inelastic strains that the subset's points reach off its rows of the residual.
bool TfaModel::respond(Index subset, const Increment& increment, Eigen::VectorXd& residual) {
  const TfaSolid& solid = reduction_.solidOf(subset);
  const Law<6>& law = lawOf(subset);
  const auto strains = effects_.segment(reduction_.firstMode(subset), reduction_.modes(subset));
  auto rows = residual.segment(reduction_.firstMode(subset), reduction_.modes(subset));
  Points& own = points_[subset];
  for (Index point = 0; point < std::ssize(own.tangents); ++point) {
    const PointModes modes = modesAt(subset, point);
    const Vector<6> strain = modes.transpose().lazyProduct(strains);
    const Index offset = point * law.stateSize();
    Vector<6> stress;
    if (!law.respond(strain, increment, &own.committed[offset], &own.trial[offset], stress, &own.tangents[point])) {
      return false;
    }
    const Vector<6> inelastic = solid.recovery() * (solid.stress(strain, increment.temperatureChange) - stress);
    rows -= modes.lazyProduct(Vector<6>(reduction_[subset].points(0, point) * inelastic));
  }
  return true;
}

/// The derivative of the subset's inelastic strains by its strains, both in the modes.
Eigen::MatrixXd TfaModel::slopeOf(Index subset) const {
  const TfaSolid& solid = reduction_.solidOf(subset);
  const Index count = reduction_.modes(subset);
  Eigen::MatrixXd slope = Eigen::MatrixXd::Zero(count, count);
  for (Index point = 0; const Matrix<6>& tangent : points_[subset].tangents) {
    const PointModes modes = modesAt(subset, point);
    const Matrix<6> flow = reduction_[subset].points(0, point++) * solid.recovery() * (solid.stiffness() - tangent);
    if (flow.squaredNorm() < 1e-24) continue;
    for (Index mode = 0; mode < count; ++mode)
      slope.col(mode) += modes.lazyProduct(Vector<6>(flow * modes.row(mode).transpose()));
  }
  return slope;
}

bool TfaModel::evaluate(const StepLoad& load, const Eigen::VectorXd& inelastic, Eigen::VectorXd& residual) {
  causes_ << load.control.heldPart(load.target.strain), load.increment.temperatureChange, inelastic;
  causes_.head<6>() += compliance_ * Vector<6>(load.target.stress - stresses_ * causes_);
  effects_ = influences_ * causes_;
  residual = inelastic;
  for (Index subset = 0; subset < reduction_.count(); ++subset) {
    if (!respond(subset, load.increment, residual)) return false;
  }
  return true;
}

std::optional<MeanState> TfaModel::solve(const StepLoad& load) {
  setControl(load.control);
  const auto differentiate = [&](Eigen::MatrixXd& jacobian) {
    for (Index subset = 0; subset < reduction_.count(); ++subset) {
      const Index first = reduction_.firstMode(subset);
      const Eigen::MatrixXd slope = slopeOf(subset);
      jacobian.middleRows(first, slope.rows()) = -slope.lazyProduct(coupling_.middleRows(first, slope.rows()));
    }
    jacobian.diagonal().array() += 1;
    return true;
  };
  const Equations equations{
      [&](const Eigen::VectorXd& inelastic, Eigen::VectorXd& residual) { return evaluate(load, inelastic, residual); },
      differentiate, 1e-7, 1e-12};
  Eigen::VectorXd inelastic = predictor_.guess(load);
  if (!solveEquations(equations, inelastic)) return std::nullopt;
  return MeanState{causes_.head<6>(), stresses_ * causes_};
}

void TfaModel::commit() {
  const Eigen::VectorXd steps = causes_.tail(reduction_.modes()) - predictor_.last();
  predictor_.extend(causes_.tail(reduction_.modes()));
  for (Index subset = 0; Points & points : points_) {
    points.committed = points.trial;
    const Eigen::VectorXd step = steps.segment(reduction_.firstMode(subset), reduction_.modes(subset));
    points.travel += step.lazyProduct(Eigen::VectorXd(step.normalized()).transpose());
    ++subset;
  }
}

std::vector<PhaseMean> TfaModel::phases() const {
  std::vector<double> fractions(laws_.size() - 1);
  for (Index subset = 0; subset < reduction_.count(); ++subset)
    fractions[reduction_[subset].solid] += reduction_[subset].fraction;
  std::vector<PhaseMean> means(fractions.size());
  for (Index subset = 0; subset < reduction_.count(); ++subset) {
    const auto& [number, fraction, modes, points] = reduction_[subset];
    const TfaSolid& solid = reduction_.solidOf(subset);
    const double share = fraction / fractions[number];
    Vector<6> constant = Vector<6>::Zero();
    constant.head(solid.directions()) = predictor_.last().segment(reduction_.firstMode(subset), solid.directions());
    const MeanState own = solid.state(effects_.segment<6>(reduction_.meanStrainAt(subset)), solid.basis() * constant,
                                      causes_[Reduction::kThermalLoad]);
    means[number].strain += share * own.strain;
    means[number].stress += share * own.stress;
    for (Index point = 0; point < points.cols(); ++point) {
      const double accumulated = accumulatedAt(subset, point);
      means[number].accumulated += share * points(0, point) * accumulated;
      if (accumulated > 0) means[number].yielded += share * points(0, point);
    }
  }
  return means;
}

// Only the points know their accumulated strain. It is spread over the cells as the modes have travelled.
ReducedState TfaModel::state() const {
  ReducedState state{causes_, Eigen::MatrixXd::Zero(reduction_.modes(), ReducedState::kPatterns)};
  for (Index subset = 0; subset < reduction_.count(); ++subset) {
    const Eigen::MatrixXd& points = reduction_[subset].points;
    const Eigen::MatrixXd patterns = leadingFactors(points_[subset].travel);
    double accumulated = 0;
    double travelled = 0;
    for (Index point = 0; point < points.cols(); ++point) {
      accumulated += points(0, point) * accumulatedAt(subset, point);
      travelled += points(0, point) * modesAt(subset, point).transpose().lazyProduct(patterns).norm();
    }
    if (travelled > 0)
      state.patterns.middleRows(reduction_.firstMode(subset), patterns.rows()) = accumulated / travelled * patterns;
  }
  return state;
}

}  // namespace tomomech
