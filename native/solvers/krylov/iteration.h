#pragma once
#include "core/values.h"
#include "solvers/krylov/convergence.h"

namespace tomomech {

/// Linear equations A x + b = 0, where b comes from the load.
class LinearSystem {
 public:
  LinearSystem() = default;
  LinearSystem(const LinearSystem&) = delete;
  LinearSystem& operator=(const LinearSystem&) = delete;
  virtual ~LinearSystem() = default;

  [[nodiscard]] virtual Index length() const = 0;
  /// Overwrites `forces` with A x + b, and returns the size of the energy.
  virtual double evaluate(Constants unknowns, Variables forces) = 0;
  /// Overwrites `forces` with A x.
  virtual void apply(Constants unknowns, Variables forces) = 0;
  /// Overwrites `correction` with an estimate of A⁻¹ times the forces.
  virtual void precondition(Constants forces, Variables correction) { combine(0, correction, 1, forces); }
  /// The product in which A and the preconditioner are self-adjoint.
  [[nodiscard]] virtual double dot(Constants left, Constants right) const { return sumOfProducts(left, right); }
  /// Whether A x + b is half the gradient of the energy that `evaluate` returns, whose falls then tell its error.
  [[nodiscard]] virtual bool minimisesEnergy() const { return true; }
};

/// Goes on from the given unknowns. With `onDefect`, it lowers the system's squared residual and not its energy.
SolveState iterate(LinearSystem& system, Variables unknowns, StepRule steps, bool onDefect, const StoppingRule& rule,
                   const SolveObserver& observe);

}  // namespace tomomech
