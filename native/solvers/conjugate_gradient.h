#pragma once
#include <limits>
#include <optional>

#include "solvers/method.h"
#include "solvers/preconditioner.h"

namespace tomomech {

/// Preconditioned conjugate gradients for the fluctuation under a given load.
/// It holds four fields. Vector updates ride along with the plane transforms, so each costs no pass of its own.
template <class Real, int Components>
class ConjugateGradient {
 public:
  using Field = NodalField<Real, Components>;

  /// Overwrites the second field with the forces that the first leaves under the load, and returns its energy.
  using Loading = std::function<double(Field&, Field&)>;
  /// Writes a first solution. It may be empty.
  using Guess = std::function<void(Field&)>;

  /// The method may also forget its last direction, or take whole steps: the fixed point of Moulinec and Suquet 1998.
  ConjugateGradient(const Slab& slab, LinearOperator<Real, Components>& stiffness,
                    Preconditioner<Real, Components>& preconditioner, const Method& method)
      : slab_(slab),
        steps_(method.steps),
        stiffness_(stiffness),
        preconditioner_(preconditioner),
        solution_(slab),
        imbalance_(slab),
        direction_(slab),
        work_(slab) {}

  /// A compliance for each node, which the preconditioner adds to its own.
  void addCompliance(NodalField<Real, 1> compliance) { compliance_.emplace(std::move(compliance)); }

  SolveState solve(const Loading& loading, const Guess& guess, const StoppingRule& rule, const SolveObserver& observe) {
    clear(solution_);
    clear(direction_);
    const Start unrelaxed = start(loading);
    // Rounding leaves a uniform body force where the true forces cancel, and the longest waves amplify it.
    constexpr double precision = std::numeric_limits<Real>::epsilon();
    const double rounding =
        precision * static_cast<double>(*std::max_element(slab_.size().begin(), slab_.size().end()));
    Convergence convergence(rule, unrelaxed, rounding * rounding * unrelaxed.energy, precision);
    latest_ = unrelaxed;
    if (guess && convergence.state().status == SolveStatus::running) {
      guess(solution_);
      latest_ = start(loading);
      convergence.restart(latest_);
    }
    double retained = 0;
    while (convergence.state().status == SolveStatus::running) {
      turn(static_cast<Real>(retained));
      const double curvature = stiffness_.apply(direction_, {}, work_).work;
      const double product = latest_.product;
      const double step = steps_ == StepRule::fixed ? 1 : product / curvature;
      const double drop = steps_ == StepRule::fixed ? 2 * product - curvature : step * product;
      latest_ = {latest_.energy - drop, advance(static_cast<Real>(step))};
      convergence.step(drop, latest_.product);
      observe(convergence.state());
      retained = steps_ == StepRule::conjugate ? latest_.product / product : 0;
    }
    return convergence.state();
  }

  /// Recomputes `imbalance` from the solution, free of the drift of the iteration. Returns the energy.
  double evaluate(const Loading& loading) {
#pragma omp parallel for
    for (Index z = 0; z < slab_.planes(); ++z) solution_.closeRows(z);
    return loading(solution_, imbalance_);
  }

  /// Of the latest iterate.
  [[nodiscard]] Start measure() const { return latest_; }
  [[nodiscard]] const Field& solution() const { return solution_; }
  /// The nodal forces that the solution leaves: the negative of the residual.
  [[nodiscard]] const Field& imbalance() const { return imbalance_; }

 private:
  Start start(const Loading& loading) {
    const double energy = evaluate(loading);
    clear(work_);
    return {energy, advance(0)};
  }

  void clear(Field& field) const {
#pragma omp parallel for
    for (Index z = 0; z < slab_.planes(); ++z) std::fill_n(field.plane(z), field.planeLength(), Real{0});
  }

  /// Steps along the direction, whose forces are in `work_`, and leaves there the preconditioned imbalance, still
  /// transformed along x and y. Returns the product of the two.
  double advance(Real step) {
    const Index length = work_.planeLength() / Components;
    double local = 0;
#pragma omp parallel for collapse(2) schedule(static) reduction(+ : local)
    for (Index z = 0; z < slab_.planes(); ++z) {
      for (int component = 0; component < Components; ++component) {
        Real* const solution = solution_.row(z, component, 0);
        Real* const imbalance = imbalance_.row(z, component, 0);
        Real* const work = work_.row(z, component, 0);
        const Real* const direction = direction_.row(z, component, 0);
        for (Index node = 0; node < length; node += kLanes<Real>) {
          storePack(solution + node, loadPack(solution + node) + step * loadPack(direction + node));
          const Pack<Real> force = loadPack(imbalance + node) + step * loadPack(work + node);
          storePack(imbalance + node, force);
          storePack(work + node, force);
        }
        if (compliance_) {
          const Real* const compliance = compliance_->plane(z);
          Pack<Real> sum{};
          for (Index node = 0; node < length; node += kLanes<Real>)
            sum += loadPack(compliance + node) * loadPack(work + node) * loadPack(work + node);
          local += sumOfLanes<Real>(sum);
        }
        preconditioner_.forwardPlane(work, component);
      }
    }
    return slab_.sum(local) + preconditioner_.filter(work_);
  }

  /// Finishes the preconditioner and forms the next direction.
  void turn(Real retained) {
    const Index length = slab_.size()[0];
#pragma omp parallel for collapse(2) schedule(static)
    for (Index z = 0; z < slab_.planes(); ++z) {
      for (int component = 0; component < Components; ++component) {
        preconditioner_.inversePlane(work_.row(z, component, 0), component);
        for (Index y = 0; y < slab_.size()[1]; ++y) {
          Real* const direction = direction_.row(z, component, y);
          const Real* const correction = work_.row(z, component, y);
#pragma omp simd
          for (Index x = 0; x < length; ++x) direction[x] = retained * direction[x] - correction[x];
          if (compliance_) {
            const Real* const compliance = compliance_->row(z, 0, y);
            const Real* const force = imbalance_.row(z, component, y);
#pragma omp simd
            for (Index x = 0; x < length; ++x) direction[x] -= compliance[x] * force[x];
          }
          direction[length] = direction[0];
        }
      }
    }
  }

  Slab slab_;
  StepRule steps_;
  Start latest_{};
  LinearOperator<Real, Components>& stiffness_;
  Preconditioner<Real, Components>& preconditioner_;
  Field solution_, imbalance_, direction_, work_;
  std::optional<NodalField<Real, 1>> compliance_;
};

}  // namespace tomomech
