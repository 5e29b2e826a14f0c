#pragma once
#include "core/boundary.h"
#include "solvers/linear/mesh_solver.h"

namespace tomomech {

/// A part's fixtures and loads, on the nodes of its cells. Lengths are in the shortest edge of a cell, and forces in
/// MPa, for each unit volume of a cell.
struct NodalConditions {
  struct Held {
    Extent node;
    std::array<float, 6> directions;  ///< The projector onto those that are held, in Voigt order.
    Eigen::Vector3d displacement;
  };
  struct Load {
    Extent node;
    Eigen::Vector3d force;
  };

  std::vector<Held> held;
  std::vector<Load> loads;  ///< A node may have several.

  [[nodiscard]] HeldNodes heldIn(const MeshSolver& solver) const;
  /// Solves for the given displacements alone or for the loads alone, and returns the work that they do. The moduli of
  /// the mesh are in `modulusUnit`. The solver must hold the fixtures. Nothing, if it does not converge.
  std::optional<double> solve(MeshSolver& solver, double modulusUnit, bool ofLoads) const;
  /// Of the loads, on the solver's displacements.
  [[nodiscard]] double workOn(MeshSolver& solver) const;
};

/// The nodes that a boundary holds under the load of a Voigt entry.
HeldNodes heldFaces(const MeshSolver& solver, const Boundary& boundary, int strain);

}  // namespace tomomech
