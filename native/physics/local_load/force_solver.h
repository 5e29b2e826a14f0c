#pragma once
#include <memory>

#include "materials/boxels/cell_model.h"
#include "physics/local_load/body_force.h"
#include "solvers/krylov/convergence.h"

namespace tomomech {

/// At the centre of a cell.
struct CellMotion {
  Spacing displacement;
  Voigt strain;  ///< With engineering shear strains.
};

/// The equilibrium div σ + b = 0 of a periodic cell without mean strain. The model must outlive its solver.
class ForceSolver {
 public:
  ForceSolver() = default;
  ForceSolver(const ForceSolver&) = delete;
  ForceSolver& operator=(const ForceSolver&) = delete;
  virtual ~ForceSolver() = default;

  /// The forces must be balanced, and the rule must have a tolerance.
  virtual SolveState solve(const std::vector<CellForce>& forces, const StoppingRule& rule) = 0;
  /// Of the last solution. Safe to call from many threads.
  [[nodiscard]] virtual CellMotion motionAt(const Extent& cell) const = 0;
};

/// The three of Buryachenko 2026: the basic scheme, and conjugate gradients on the strain or on the displacement.
enum class ForceMethod { basic, strains, displacements };

/// With spectral derivatives, which take no pores.
std::unique_ptr<ForceSolver> makeSpectralForceSolver(const CellModel& model, ForceMethod method);
/// Conjugate gradients on the displacements of trilinear elements.
std::unique_ptr<ForceSolver> makeElementForceSolver(const CellModel& model);

}  // namespace tomomech
