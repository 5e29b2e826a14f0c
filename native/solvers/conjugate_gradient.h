#pragma once
#include <limits>

#include "solvers/convergence.h"
#include "solvers/green_filter.h"
#include "solvers/stiffness_operator.h"

namespace tomomech {

/// Preconditioned conjugate gradients for the periodic fluctuation under a given mean strain.
/// It holds four fields. Vector updates ride along with the plane transforms, so each costs no pass of its own.
template <class Real, int Components>
class ConjugateGradient {
 public:
  using Field = NodalField<Real, Components>;

  ConjugateGradient(const Slab& slab, StiffnessOperator<Real, Components>& stiffness,
                    const GreenFilter<Real, Components>& filter)
      : slab_(slab),
        stiffness_(stiffness),
        filter_(filter),
        transform_(slab),
        solution_(slab),
        imbalance_(slab),
        direction_(slab),
        work_(slab) {}

  SolveState solve(const Voigt& meanStrain, const StoppingRule& rule, const SolveObserver& observe) {
    clear(solution_);
    clear(direction_);
    const ForceSums unrelaxed = stiffness_.apply(solution_, meanStrain, imbalance_);
    double energy = 0;
    for (int entry = 0; entry < 6; ++entry) energy += meanStrain[entry] * unrelaxed.stress[entry];
    // Rounding leaves a uniform body force where the true forces cancel, and the longest waves amplify it.
    constexpr double precision = std::numeric_limits<Real>::epsilon();
    const double rounding =
        precision * static_cast<double>(*std::max_element(slab_.size().begin(), slab_.size().end()));

    clear(work_);
    double product = advance(0);
    Convergence convergence(rule, energy, product, rounding * rounding * energy, precision);
    double retained = 0;
    while (convergence.state().status == SolveStatus::running) {
      turn(static_cast<Real>(retained));
      const double step = product / stiffness_.apply(direction_, {}, work_).work;
      const double nextProduct = advance(static_cast<Real>(step));
      convergence.step(step * product, nextProduct);
      observe(convergence.state());
      retained = nextProduct / product;
      product = nextProduct;
    }
    return convergence.state();
  }

  /// Recomputes `imbalance` from the solution, free of the drift of the iteration, and sums the stresses.
  ForceSums evaluate(const Voigt& meanStrain) {
#pragma omp parallel for
    for (Index z = 0; z < slab_.planes(); ++z) solution_.closeRows(z);
    return stiffness_.apply(solution_, meanStrain, imbalance_);
  }

  [[nodiscard]] const Field& solution() const { return solution_; }
  /// The nodal forces that the solution leaves: the negative of the residual.
  [[nodiscard]] const Field& imbalance() const { return imbalance_; }

 private:
  void clear(Field& field) const {
#pragma omp parallel for
    for (Index z = 0; z < slab_.planes(); ++z) std::fill_n(field.plane(z), field.planeLength(), Real{0});
  }

  /// Steps along the direction, whose forces are in `work_`, and leaves there the preconditioned imbalance, still
  /// transformed along x and y. Returns the product of the two.
  double advance(Real step) {
    const Index length = work_.planeLength() / Components;
#pragma omp parallel for collapse(2) schedule(static)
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
        transform_.forwardPlane(work);
      }
    }
    return transform_.filterLines(work_, filter_);
  }

  /// Finishes the preconditioner and forms the next direction.
  void turn(Real retained) {
    const Index length = slab_.size()[0];
#pragma omp parallel for collapse(2) schedule(static)
    for (Index z = 0; z < slab_.planes(); ++z) {
      for (int component = 0; component < Components; ++component) {
        transform_.inversePlane(work_.row(z, component, 0));
        for (Index y = 0; y < slab_.size()[1]; ++y) {
          Real* const direction = direction_.row(z, component, y);
          const Real* const correction = work_.row(z, component, y);
#pragma omp simd
          for (Index x = 0; x < length; ++x) direction[x] = retained * direction[x] - correction[x];
          direction[length] = direction[0];
        }
      }
    }
  }

  Slab slab_;
  StiffnessOperator<Real, Components>& stiffness_;
  const GreenFilter<Real, Components>& filter_;
  SlabTransform<Real, Components> transform_;
  Field solution_, imbalance_, direction_, work_;
};

}  // namespace tomomech
