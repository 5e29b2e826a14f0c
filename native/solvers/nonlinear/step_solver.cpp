#include "solvers/nonlinear/step_solver.h"

#include "solvers/krylov/conjugate_gradient.h"
#include "solvers/nonlinear/equilibrium.h"
#include "solvers/nonlinear/snapshot.h"
#include "solvers/nonlinear/tangent_measures.h"
#include "solvers/preconditioners/basic_reference.h"

namespace tomomech {
namespace {

constexpr int kNewtonLimit = 30;
constexpr int kInnerLimit = 500;
/// The share of the forces that a Newton step may leave. Points that start or stop flowing leave about as much.
constexpr double kForcing = 0.05;

/// The Voigt stiffness of each virgin solid.
template <int Size>
std::vector<Moduli> elasticModuli(const Laws<Size>& laws) {
  std::vector<Moduli> moduli;
  for (const auto& law : std::span(laws).subspan(1)) {
    const std::vector<double> virgin(law->stateSize());
    std::vector<double> trial(virgin.size());
    Vector<Size> stress;
    Matrix<Size> tangent;
    if (!law->respond(Vector<Size>::Zero(), {}, virgin.data(), trial.data(), stress, &tangent)) {
      throw std::invalid_argument("a law has no answer at rest");
    }
    const Matrix<6> mandel = symmetricPart<Size>(tangent);
    moduli.emplace_back();
    for (int item = 0; item < 36; ++item) {
      moduli.back()[item / 6][item % 6] =
          mandel(item / 6, item % 6) / (mandelWeight(item / 6) * mandelWeight(item % 6));
    }
  }
  return moduli;
}

/// Inexact Newton steps by conjugate gradients, on the scheme's unknowns and the free mean strain together.
template <class Real>
class Solver final : public StepSolver, Operator<Unknowns<Real>>, Preconditioner<Unknowns<Real>> {
 public:
  Solver(const CellPhases& phases, const Materials& materials, const SchemeSettings& scheme,
         const StepSettings& settings)
      : scheme_(scheme), settings_(settings), equilibrium_(phases, materials, scheme, !settings.basic) {
    const auto moduli = std::visit([](const auto& laws) { return elasticModuli(laws); }, materials.laws);
    basicReference_ = basicReference(3, moduli);
    for (const Moduli& solid : moduli) leastShear_ = std::min(leastShear_, isotropicPart(3, solid).mu);
  }

  StepReport solve(const StepLoad& load, const Observer& observe) override {
    load_ = &load;
    report_ = {};
    report_.status = predict() ? iterate(observe) : StepStatus::inadmissible;
    report_.reached = {equilibrium_.committed().mean + change_.mean, conjugateStress(sums_.stress)};
    report_.nominalStress = sums_.stress;
    return report_;
  }

  std::vector<PhaseSums> commit(const StepLoad& load, Snapshot* snapshot) override {
    typename Equilibrium<Real>::Recorder record;
    if (snapshot != nullptr) record = std::bind_front(&Snapshot::record, snapshot);
    std::vector<PhaseSums> totals = equilibrium_.commit(change_, load.increment, record);
    previous_.combine(0, 1, change_);
    largestStress_ = std::max(largestStress_, std::sqrt(sums_.squares));
    if (snapshot != nullptr) {
      equilibrium_.scheme().cornerDisplacements(equilibrium_.committed().field, work_.field);
      snapshot->keepDisplacements(work_.field, scheme_.boundary.nodesOf(scheme_.cells));
    }
    return totals;
  }

  std::span<std::byte> history() override { return std::as_writable_bytes(equilibrium_.history()); }

  Checkpoint::Parts state() override {
    Checkpoint::Parts parts = equilibrium_.state();
    parts.insert(parts.end(), {slabBytesOf(previous_.values()), bytesOf(&previous_.mean), bytesOf(&largestStress_)});
    return parts;
  }

 private:
  /// Sets the forces, and the reference that suits the tangent.
  bool evaluate(bool hourglass) {
    hourglass = hourglass && scheme_.kind == SchemeKind::hourglass;
    sums_ = equilibrium_.evaluate(change_, load_->increment, !settings_.basic, hourglass, forces_);
    forces_.mean -= load_->target.stress;
    if (!sums_.admissible) return false;
    if (settings_.basic) {
      reference_.elastic = basicReference_;
      reference_.hourglass = reference_.elastic.mu;
    } else {
      const double shear = std::max(sums_.shear, 1e-6 * leastShear_);
      reference_.elastic = {std::max(sums_.bulk, shear) - 2 * shear / 3, shear};
      reference_.hourglass = scheme_.kind == SchemeKind::hourglass ? std::max(sums_.hourglass, 0.01 * shear) : shear;
    }
    if (scheme_.kind == SchemeKind::rotated) reference_.hourglass = 0;
    compliance_ = load_->control.compliance(isotropicMatrix(reference_.elastic));
    return true;
  }

  double apply(Unknowns<Real>& direction, Unknowns<Real>& forces) override {
    return equilibrium_.applyTangent(direction, forces);
  }

  double precondition(const Unknowns<Real>& forces, Unknowns<Real>& correction) override {
    correction.mean = compliance_ * forces.mean;
    return equilibrium_.scheme().precondition(forces.field, reference_, correction.field) / equilibrium_.cellCount() +
           correction.mean.dot(forces.mean);
  }

  /// Goes on as in the last step. After a turn, it takes the elastic response to the new load.
  bool predict() {
    const MixedControl& control = load_->control;
    const Vector<6> held = control.heldPart(load_->target.strain - equilibrium_.committed().mean);
    const bool elastic = load_->continuation == 0 && !settings_.basic;
    // A little way back lies inside the yield surface, where rounding cannot decide between the two tangents.
    change_.combine(0, elastic ? -1e-3 : load_->continuation, previous_);
    firstStress_ = 0;
    if (elastic) {
      if (!evaluate(true)) return false;
      direction_.clear();
      direction_.mean = held - control.heldPart(change_.mean);
      equilibrium_.applyTangent(direction_, work_);
      forces_.combine(1, 1, work_, false);
      firstStress_ = std::max(std::sqrt(sums_.squares), forces_.mean.norm());
      findStep(precondition(forces_, work_), 1e-2);
      change_.combine(1, 1, step_);
    }
    change_.mean = held + control.freePart(change_.mean);
    if (!evaluate(true)) return false;
    firstStress_ = std::max(firstStress_, std::sqrt(sums_.squares));
    return true;
  }

  StepStatus iterate(const Observer& observe) {
    for (;;) {
      const double product = precondition(forces_, work_);
      report_.residual = residualOf(product);
      observe(report_);
      if (runsAway()) return StepStatus::runaway;
      if (report_.residual <= settings_.tolerance) return StepStatus::converged;
      if (report_.iterations >= settings_.iterationLimit || report_.newtonIterations == kNewtonLimit) {
        return StepStatus::iterationLimit;
      }
      if (!(settings_.basic ? fixedPointStep() : newtonStep(product))) return StepStatus::inadmissible;
    }
  }

  [[nodiscard]] double residualOf(double product) const {
    // An error in a prescribed mean stress goes straight into the curve, where one in the field mostly averages out.
    const double unbalanced = std::max(std::sqrt(2 * reference_.elastic.mu * std::max(product, 0.0)),
                                       4 * load_->control.freePart(forces_.mean).norm());
    // A body that deforms freely ends without stress, so the stress that it started with counts a little too.
    return unbalanced / std::max({largestStress_, std::sqrt(sums_.squares), 0.01 * firstStress_, 1e-300});
  }

  // The hourglass stiffness must settle for a step to have a solution. It follows the tangent only while the iterate
  // is still far off, which an extrapolated start seldom is.

  bool fixedPointStep() {
    change_.combine(1, -1, work_);
    return evaluate(++report_.iterations <= 10 && load_->continuation == 0);
  }

  bool newtonStep(double product) {
    const double slope = findStep(product, std::max(kForcing, 0.5 * settings_.tolerance / report_.residual));
    const bool first = load_->continuation == 0 && report_.newtonIterations == 0;
    const bool far = step_.mean.norm() > 0.1 * change_.mean.norm() && report_.newtonIterations < kNewtonLimit / 2;
    ++report_.newtonIterations;
    return search(slope, first || far);
  }

  /// The largest free mean strain that can still be an answer, and not a flow without end.
  [[nodiscard]] double strainBound() const {
    const MixedControl& control = load_->control;
    return std::max({scheme_.finite ? 10 : 0.5, 20 * control.heldPart(load_->target.strain).norm(),
                     100 * control.freePart(load_->target.stress).norm() / leastShear_});
  }

  [[nodiscard]] bool runsAway() const {
    const Vector<6>& before = equilibrium_.committed().mean;
    const double reached = load_->control.freePart(before + change_.mean).norm();
    // A strain that was prescribed before it was set free may lie beyond the bound already.
    return reached > std::max(strainBound(), 1.1 * before.norm());
  }

  /// Conjugate gradients until the forces have fallen to a share, or the tangent turns out not to be positive. It uses
  /// up the forces, and returns the slope of the energy along the step.
  double findStep(double product, double share) {
    const double enough = share * share * product;
    double slope = 0;
    int steps = 0;
    bool flat = false;
    const auto lengthOf = [&](double current, double curvature) -> std::optional<double> {
      ++report_.iterations;
      flat = !(curvature > 1e-7 * current);
      if (flat && steps > 0) return std::nullopt;
      ++steps;
      const double length = flat ? 1e7 : current / curvature;
      slope -= length * current;
      return length;
    };
    const auto endsEarly = [&] {
      return flat || step_.mean.norm() > 2 * strainBound() || report_.iterations >= settings_.iterationLimit;
    };
    step_.clear();
    conjugateGradient<Unknowns<Real>>(
        *this, *this, {step_, forces_, direction_, work_}, product,
        {[&](double current) { return steps < kInnerLimit && current > enough; }, lengthOf, endsEarly});
    return slope;
  }

  /// Moves along the step to where the energy has about stopped falling. Only its slope is needed for that.
  bool search(double firstSlope, bool hourglass) {
    double low = 0;
    double high = std::min(1.0, 2 * strainBound() / std::max(step_.mean.norm(), 1e-300));
    double lowSlope = firstSlope;
    double highSlope = NAN;
    double taken = 0;
    bool admissible = false;
    for (int attempt = 0; attempt < 12; ++attempt) {
      const double secant = std::isnan(highSlope) ? 0.5 : std::clamp(lowSlope / (lowSlope - highSlope), 0.1, 0.9);
      const double share = attempt == 0 ? high : std::lerp(low, high, secant);
      change_.combine(1, share - taken, step_);
      taken = share;
      admissible = evaluate(hourglass);
      const double slope =
          admissible ? step_.dot(forces_) / equilibrium_.cellCount() + step_.mean.dot(forces_.mean) : NAN;
      if (slope <= -0.5 * firstSlope && (attempt == 0 || std::isnan(highSlope) || slope >= 0.5 * firstSlope))
        return true;
      (slope < 0 ? low : high) = share;
      (slope < 0 ? lowSlope : highSlope) = slope;
    }
    return admissible;
  }

  SchemeSettings scheme_;
  StepSettings settings_;
  Lame basicReference_{};
  double leastShear_ = INFINITY;
  Equilibrium<Real> equilibrium_;
  /// Over this load step and over the last.
  Unknowns<Real> change_ = equilibrium_.makeUnknowns(), previous_ = equilibrium_.makeUnknowns();
  Unknowns<Real> forces_ = equilibrium_.makeUnknowns(), step_ = equilibrium_.makeUnknowns();
  Unknowns<Real> direction_ = equilibrium_.makeUnknowns(), work_ = equilibrium_.makeUnknowns();
  double largestStress_ = 0, firstStress_ = 0;
  const StepLoad* load_ = nullptr;
  StepReport report_;
  PointSums sums_;
  Reference reference_{};
  Matrix<6> compliance_ = Matrix<6>::Zero();
};

}  // namespace

std::unique_ptr<StepSolver> makeStepSolver(const CellPhases& phases, const Materials& materials,
                                           const SchemeSettings& scheme, const StepSettings& settings) {
  if (settings.doublePrecision) return std::make_unique<Solver<double>>(phases, materials, scheme, settings);
  return std::make_unique<Solver<float>>(phases, materials, scheme, settings);
}

}  // namespace tomomech
