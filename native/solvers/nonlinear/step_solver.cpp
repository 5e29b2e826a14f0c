#include "solvers/nonlinear/step_solver.h"

#include "solvers/krylov/conjugate_gradient.h"
#include "solvers/nonlinear/equilibrium.h"
#include "solvers/nonlinear/opening.h"
#include "solvers/nonlinear/snapshot.h"
#include "solvers/nonlinear/tangent_measures.h"
#include "solvers/preconditioners/basic_reference.h"
#include "solvers/preconditioners/jacobi_term.h"

namespace tomomech {
namespace {

constexpr int kNewtonLimit = 60;
constexpr int kInnerLimit = 500;
/// The share of the forces that a Newton step may leave. While points start or stop flowing, a closer solve is worse
/// than useless: it finds the soft modes that the line search must then take back. So the share falls to the least one
/// only while the steps keep their promise.
constexpr double kLoosestForcing = 0.3, kTightestForcing = 0.02;

/// The multigrid gets one ratio of the moduli for all cells, since its elements would lock with that of a flow.
Lame withShear(double shear) { return {1.5 * shear, shear}; }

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
      : scheme_(scheme),
        settings_(settings),
        part_(settings.mounting != nullptr && settings.mounting->isPart() ? settings.mounting : nullptr),
        equilibrium_(phases, materials, scheme, !settings.basic, part_) {
    const bool hasNodes = scheme.kind == SchemeKind::hourglass || scheme.kind == SchemeKind::hex8;
    if (hasNodes && !settings.basic && settings.mounting == nullptr) jacobi_.emplace(slab_);
    const auto moduli = std::visit([](const auto& laws) { return elasticModuli(laws); }, materials.laws);
    basicReference_ = basicReference(3, moduli);
    for (const Moduli& solid : moduli) leastShear_ = std::min(leastShear_, isotropicPart(3, solid).mu);
  }

  StepReport solve(const StepLoad& load, const Observer& observe) override {
    load_ = &load;
    report_ = {};
    report_.status = predict() ? iterate(observe) : StepStatus::inadmissible;
    report_.reached = {equilibrium_.committed().mean + change_.mean, meanStress_};
    report_.nominalStress = sums_.stress;
    return report_;
  }

  std::vector<PhaseSums> commit(const StepLoad& load, const Recorder& record) override {
    std::vector<PhaseSums> totals = equilibrium_.commit(change_, load.increment, record);
    previous_.combine(0, 1, change_);
    largestStress_ = std::max(largestStress_, std::sqrt(sums_.squares));
    return totals;
  }

  void keepDisplacements(Snapshot& snapshot) override {
    equilibrium_.scheme().cornerDisplacements(equilibrium_.displacements(), work_.field);
    snapshot.keepDisplacements(work_.field, slab_.size());
  }

  Opening openings() override {
    const Vector<6> uniform = part_ == nullptr ? equilibrium_.committed().mean : Vector<6>::Zero();
    return [this, uniform, &field = equilibrium_.displacements()](const Extent& node, int axis) {
      return openingOf(field, uniform, slab_, scheme_.spacing, node, axis);
    };
  }

  std::span<std::byte> history() override { return std::as_writable_bytes(equilibrium_.history()); }

  Checkpoint::Parts state() override {
    Checkpoint::Parts parts = equilibrium_.state();
    parts.insert(parts.end(), {slabBytesOf(previous_.values()), bytesOf(&previous_.mean), bytesOf(&largestStress_),
                               bytesOf(&forcing_)});
    return parts;
  }

 private:
  /// Sets the forces, and the reference that suits the tangent.
  bool evaluate(bool hourglass) {
    hourglass = hourglass && scheme_.kind == SchemeKind::hourglass;
    sums_ = equilibrium_.evaluate(change_, load_->increment, !settings_.basic, hourglass, forces_);
    meanStress_ = forces_.mean;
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
    const Lame ofMeans = part_ == nullptr ? reference_.elastic : Lame{0, reference_.elastic.mu / 2};
    compliance_ = load_->control.compliance(isotropicMatrix(ofMeans));
    isPreconditionerStale_ = true;
    return true;
  }

  /// Tells it which cells are soft.
  void refreshPreconditioner() {
    const std::span<const float> cells = equilibrium_.stiffnesses();
    if (settings_.mounting != nullptr)
      settings_.mounting->restiffen([&](Index cell) { return withShear(cells[cell]); });
    if (!jacobi_) return;
    const double shear = reference_.elastic.mu;
    const double diagonal = nodeStiffness({scheme_.spacing, {}, reference_.hourglass / shear}, 3, reference_.elastic);
    const auto shareOf = [&, unit = static_cast<Real>(1 / shear)](Index cell) { return unit * cells[cell]; };
    writeJacobiTerm(slab_, slab_.partOf(scheme_.cells), scheme_.boundary.isPeriodic(), shear * diagonal, shareOf,
                    *jacobi_);
  }

  double apply(Unknowns<Real>& direction, Unknowns<Real>& forces) override {
    return equilibrium_.applyTangent(direction, forces);
  }

  double precondition(const Unknowns<Real>& forces, Unknowns<Real>& correction) override {
    if (std::exchange(isPreconditionerStale_, false)) refreshPreconditioner();
    correction.mean = compliance_ * forces.mean;
    double product = settings_.mounting != nullptr
                         ? settings_.mounting->precondition(forces.field, 1, correction.field)
                         : equilibrium_.scheme().precondition(forces.field, reference_, correction.field);
    if (jacobi_) product += addJacobiTerm(slab_, *jacobi_, forces.field, correction.field);
    lastProduct_ = product_;
    return product_ = product / equilibrium_.cellCount() + correction.mean.dot(forces.mean);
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
    for (forcing_ = kLoosestForcing;;) {
      const double product = precondition(forces_, work_);
      const double before = std::exchange(report_.residual, residualOf(product));
      const bool wasLinear = report_.newtonIterations > 0 && report_.residual < 1.05 * leftByStep_ * before;
      forcing_ = wasLinear ? std::max(kTightestForcing, forcing_ * forcing_) : kLoosestForcing;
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
    const double slope = findStep(product, std::max(forcing_, 0.5 * settings_.tolerance / report_.residual));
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
    CgControl control{[&](double current) { return steps < kInnerLimit && current > enough; }, lengthOf, endsEarly};
    if (const Mounting* const mounting = settings_.mounting) {
      control.retainedOf = [=, this] {
        return std::max(0.0, product_ - mounting->overlap() / equilibrium_.cellCount()) / lastProduct_;
      };
    }
    leftByStep_ = std::sqrt(
        conjugateGradient<Unknowns<Real>>(*this, *this, {step_, forces_, direction_, work_}, product, control) /
        product);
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
  const Mounting* part_;
  Slab slab_{scheme_.boundary.nodesOf(scheme_.cells)};
  std::optional<Bfloat16Field<Real>> jacobi_;
  bool isPreconditionerStale_ = false;
  Equilibrium<Real> equilibrium_;
  /// Over this load step and over the last.
  Unknowns<Real> change_ = equilibrium_.makeUnknowns(), previous_ = equilibrium_.makeUnknowns();
  Unknowns<Real> forces_ = equilibrium_.makeUnknowns(), step_ = equilibrium_.makeUnknowns();
  Unknowns<Real> direction_ = equilibrium_.makeUnknowns(), work_ = equilibrium_.makeUnknowns();
  double largestStress_ = 0, firstStress_ = 0;
  double forcing_ = kLoosestForcing, leftByStep_ = 0, product_ = 0, lastProduct_ = 0;
  Vector<6> meanStress_ = Vector<6>::Zero();
  const StepLoad* load_ = nullptr;
  StepReport report_;
  PointSums sums_;
  Reference reference_{};
  Matrix<6> compliance_ = Matrix<6>::Zero();
};

}  // namespace

std::function<Lame(Index)> elasticModuliOf(const CellPhases& phases, const Materials& materials) {
  std::vector<double> shears;
  for (const CellRecipe& recipe : phases.recipes())
    shears.push_back(
        std::visit([&](const auto& laws) { return CellLaw(laws, recipe).elasticShear(); }, materials.laws));
  const Index length = phases.cells()[0];
  return [&phases, shears, length](Index cell) { return withShear(shears[phases.row(cell / length)[cell % length]]); };
}

std::unique_ptr<StepSolver> makeStepSolver(const CellPhases& phases, const Materials& materials,
                                           const SchemeSettings& scheme, const StepSettings& settings) {
  if (settings.doublePrecision) return std::make_unique<Solver<double>>(phases, materials, scheme, settings);
  return std::make_unique<Solver<float>>(phases, materials, scheme, settings);
}

}  // namespace tomomech
