#pragma once
#include <limits>
#include <optional>

#include "parallel/bfloat16_field.h"
#include "solvers/linear/method.h"
#include "solvers/preconditioners/green_preconditioner.h"

namespace tomomech {

/// Preconditioned conjugate gradients (CG) for the fluctuation under a given load. It holds four fields.
/// Unlike in `conjugateGradient`, the vector updates ride along with the plane transforms, so each costs no pass of its
/// own.
template <class Real, int Components>
class FusedCg {
 public:
  using Field = NodalField<Real, Components>;

  /// Overwrites the second field with the forces that the first leaves under the load, and returns its energy.
  using Loading = std::function<double(Field&, Field&)>;
  /// Writes a first solution. It may be empty.
  using Guess = std::function<void(Field&)>;

  /// The method may also forget its last direction, or take whole steps: the fixed point of Moulinec and Suquet 1998.
  FusedCg(const Slab& slab, LinearOperator<Real, Components>& stiffness,
          GreenPreconditioner<Real, Components>& preconditioner, const Method& method)
      : slab_(slab),
        steps_(method.steps),
        stiffness_(stiffness),
        preconditioner_(preconditioner),
        solution_(slab),
        imbalance_(slab),
        direction_(slab),
        work_(slab) {}

  /// A compliance for each node, which the preconditioner adds to its own.
  void addJacobiTerm(Bfloat16Field<Real> compliance) { compliance_.emplace(std::move(compliance)); }

  SolveState solve(const Loading& loading, const Guess& guess, const StoppingRule& rule, const SolveObserver& observe) {
#pragma omp parallel for
    for (Index z = 0; z < slab_.planes(); ++z) std::fill_n(solution_.plane(z), solution_.planeLength(), Real{0});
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
    double step = 0;
    while (convergence.state().status == SolveStatus::running) {
      const auto write = [&](Index z) { turn(z, static_cast<Real>(step), static_cast<Real>(retained)); };
      const double curvature = stiffness_.writeAndApply(slab_, write, direction_, work_).work;
      const double product = latest_.product;
      step = steps_ == StepRule::fixed ? 1 : product / curvature;
      const double drop = steps_ == StepRule::fixed ? 2 * product - curvature : step * product;
      latest_ = {latest_.energy - drop, advance<true>(static_cast<Real>(step))};
      convergence.step(drop, latest_.product);
      observe(convergence.state());
      retained = steps_ == StepRule::conjugate ? latest_.product / product : 0;
    }
    if (step != 0) moveSolution(static_cast<Real>(step));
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
    return {energy, advance<false>(0)};
  }

  /// Adds `step` times the forces in `work_` to the imbalance if `Stepping`. Leaves in `work_` the preconditioned
  /// imbalance, still transformed along x and y, and returns the product of the two.
  template <bool Stepping>
  double advance(Real step) {
    const Index length = slab_.size()[1] * work_.stride();
    double local = 0;
#pragma omp parallel for collapse(2) schedule(static) reduction(+ : local)
    for (Index z = 0; z < slab_.planes(); ++z) {
      for (int component = 0; component < Components; ++component) {
        Real* const imbalance = imbalance_.row(z, component, 0);
        Real* const work = work_.row(z, component, 0);
        const auto* const compliance = compliance_ ? compliance_->row(z, 0) : nullptr;
        Pack<Real> sum{};
        for (Index node = 0; node < length; node += kLanes<Real>) {
          Pack<Real> force = loadPack(imbalance + node);
          if constexpr (Stepping) {
            force += step * loadPack(work + node);
            storePack(imbalance + node, force);
          }
          storePack(work + node, force);
          if (compliance != nullptr) sum += Bfloat16Field<Real>::load(compliance + node) * force * force;
        }
        local += sumOfLanes<Real>(sum);
        preconditioner_.forwardPlane(work, component);
      }
    }
    return slab_.sum(local) + preconditioner_.filter(work_);
  }

  /// Finishes the preconditioner in one plane, and forms the next direction. The solution takes its `lastStep` only
  /// now, when the old direction has to be read anyway.
  void turn(Index z, Real lastStep, Real retained) {
    const Index length = slab_.size()[0];
    const Index stride = work_.stride();
    const Index end = slab_.size()[1] * stride;
    const auto* const compliance = compliance_ ? compliance_->row(z, 0) : nullptr;
    for (int component = 0; component < Components; ++component) {
      Real* const correction = work_.row(z, component, 0);
      Real* const solution = solution_.row(z, component, 0);
      Real* const direction = direction_.row(z, component, 0);
      const Real* const force = imbalance_.row(z, component, 0);
      preconditioner_.inversePlane(correction, component);
      for (Index row = 0; row < end; row += stride) {
        for (Index node = row; node < row + length; node += kLanes<Real>) {
          Pack<Real> next = -loadPack(correction + node);
          if (compliance != nullptr) next -= Bfloat16Field<Real>::load(compliance + node) * loadPack(force + node);
          if (lastStep != 0) {
            const Pack<Real> last = loadPack(direction + node);
            storePack(solution + node, loadPack(solution + node) + lastStep * last);
            next += retained * last;
          }
          storePack(direction + node, next);
        }
        direction[row + length] = direction[row];
      }
    }
  }

  void moveSolution(Real step) {
#pragma omp parallel for
    for (Index z = 0; z < slab_.planes(); ++z) {
      Real* const solution = solution_.plane(z);
      const Real* const direction = direction_.plane(z);
      for (Index node = 0, end = solution_.planeLength(); node < end; node += kLanes<Real>)
        storePack(solution + node, loadPack(solution + node) + step * loadPack(direction + node));
    }
  }

  Slab slab_;
  StepRule steps_;
  Start latest_{};
  LinearOperator<Real, Components>& stiffness_;
  GreenPreconditioner<Real, Components>& preconditioner_;
  Field solution_, imbalance_, direction_, work_;
  std::optional<Bfloat16Field<Real>> compliance_;
};

}  // namespace tomomech
