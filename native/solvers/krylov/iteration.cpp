#include "solvers/krylov/iteration.h"

#include <limits>

#include "solvers/krylov/conjugate_gradient.h"

namespace tomomech {
namespace {

constexpr double kPrecision = std::numeric_limits<double>::epsilon();

/// The normal equations of another system.
class DefectSystem final : public LinearSystem {
 public:
  explicit DefectSystem(LinearSystem& inner) : inner_(inner), correction_(inner.length()) {}

  [[nodiscard]] Index length() const override { return inner_.length(); }
  double evaluate(Constants unknowns, Variables forces) override {
    const double energy = inner_.evaluate(unknowns, forces);
    applyAgain(forces);
    return energy;
  }
  void apply(Constants unknowns, Variables forces) override {
    inner_.apply(unknowns, forces);
    applyAgain(forces);
  }
  void precondition(Constants forces, Variables correction) override { inner_.precondition(forces, correction); }
  [[nodiscard]] double dot(Constants left, Constants right) const override { return inner_.dot(left, right); }
  [[nodiscard]] bool minimisesEnergy() const override { return false; }

 private:
  void applyAgain(Variables forces) {
    inner_.precondition(forces, correction_);
    inner_.apply(correction_, forces);
  }

  LinearSystem& inner_;
  Values correction_;
};

/// The vectors that every step rule needs, and the decision to stop.
class Descent final : public Operator<Variables>, public Preconditioner<Variables> {
 public:
  Descent(LinearSystem& system, Variables unknowns, const StoppingRule& rule, const SolveObserver& observe)
      : system_(system),
        unknowns_(unknowns),
        observe_(observe),
        convergence_(start(rule)),
        state_(convergence_.state()) {}

  /// A fixed point, steepest descent, or conjugate gradients.
  SolveState alongGradients(StepRule steps) {
    std::optional<double> drop;
    const CgControl control{.goesOn =
                                [&](double product) {
                                  if (drop) report(*drop, product);
                                  return state_.status == SolveStatus::running;
                                },
                            .lengthOf =
                                [&](double product, double curvature) {
                                  const double length = steps == StepRule::fixed ? 1 : product / curvature;
                                  drop = length * (2 * product - length * curvature);
                                  return length;
                                },
                            .conjugate = steps == StepRule::conjugate};
    Variables forces = forces_;
    Variables direction = direction_;
    Variables work = work_;
    conjugateGradient<Variables>(*this, *this, {unknowns_, forces, direction, work}, product_, control);
    return state_;
  }

  /// MINRES (Paige and Saunders 1975) as conjugate residuals, which gives the same iterates for semidefinite systems.
  SolveState toMinimalResidual() {
    Values response(system_.length());
    Values scratch(system_.length());
    for (double previous = HUGE_VAL; state_.status == SolveStatus::running;) {
      system_.apply(work_, scratch);
      const double current = system_.dot(work_, scratch);
      combine(current / previous, direction_, -1, work_);
      combine(current / previous, response, -1, scratch);
      system_.precondition(response, scratch);
      const double step = current / system_.dot(response, scratch);
      const double drop = -step * (2 * system_.dot(direction_, forces_) + step * system_.dot(direction_, response));
      combine(1, unknowns_, step, direction_);
      addForces(forces_, step, response);
      combine(1, work_, step, scratch);
      report(drop, system_.dot(forces_, work_));
      previous = current;
    }
    return state_;
  }

 private:
  Convergence start(StoppingRule rule) {
    const double energy = system_.evaluate(unknowns_, forces_);
    system_.precondition(forces_, work_);
    product_ = system_.dot(forces_, work_);
    if (!system_.minimisesEnergy()) rule.tolerance = rule.tolerance.value_or(rule.accuracy / 100);
    return {rule, {energy, product_}, 1e6 * kPrecision * kPrecision * energy, kPrecision};
  }

  double apply(Variables& direction, Variables& forces) override {
    system_.apply(direction, forces);
    return system_.dot(direction, forces);
  }

  double precondition(const Variables& forces, Variables& correction) override {
    system_.precondition(forces, correction);
    return system_.dot(forces, correction);
  }

  void report(double energyDrop, double product) {
    convergence_.step(system_.minimisesEnergy() ? energyDrop : 0, product);
    state_ = convergence_.state();
    if (!system_.minimisesEnergy() && state_.residual < 1) {
      // The steps still to come, if they shrink as those so far have on average.
      state_.error = std::min(1.0, state_.residual / (1 - std::pow(state_.residual, 1.0 / state_.iteration)));
    }
    observe_(state_);
  }

  LinearSystem& system_;
  Variables unknowns_;
  const SolveObserver& observe_;
  /// Between steps, `work_` holds the preconditioned forces. `product_` is the product of the two at the start.
  Values forces_{system_.length()}, direction_{system_.length()}, work_{system_.length()};
  double product_ = 0;
  Convergence convergence_;
  SolveState state_;
};

SolveState descend(LinearSystem& system, Variables unknowns, StepRule steps, const StoppingRule& rule,
                   const SolveObserver& observe) {
  Descent descent(system, unknowns, rule, observe);
  return steps == StepRule::minimalResidual ? descent.toMinimalResidual() : descent.alongGradients(steps);
}

}  // namespace

SolveState iterate(LinearSystem& system, Variables unknowns, StepRule steps, bool onDefect, const StoppingRule& rule,
                   const SolveObserver& observe) {
  if (!onDefect) return descend(system, unknowns, steps, rule, observe);
  DefectSystem defect(system);
  return descend(defect, unknowns, steps, rule, observe);
}

}  // namespace tomomech
