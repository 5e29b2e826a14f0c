#pragma once
#include <Eigen/Core>
#include <string>

#include "io/volume.h"
#include "solvers/krylov/convergence.h"
#include "solvers/preconditioners/multigrid.h"

namespace tomomech {

/// Elastic equilibrium of the solid cells of a grid under any supports and nodal loads, by CG with a multigrid
/// preconditioner in single precision. Lengths are in the shortest edge of a cell, moduli in the unit of the mesh, and
/// forces per unit cell volume.
class MeshSolver {
 public:
  /// A node of this rank.
  struct Node {
    Extent place;
    std::uint32_t number;
  };

  MeshSolver(ElementMesh mesh, double hourglass);

  [[nodiscard]] const PlaneLayout& layout() const { return finest_->layout(); }
  [[nodiscard]] const Spacing& spacing() const { return mesh_.spacing; }
  [[nodiscard]] const Extent& cells() const { return mesh_.cells; }

  /// One thread takes all nodes of a plane.
  template <class Visit>
  void forEachNode(const Visit& visit) const {
    forOwnPlanes(layout(), [&](Index z) {
      std::uint32_t number = 0;
      for (const auto& [x, y] : mesh_.planes[z]) visit(Node{{x, y, z}, number++});
    });
  }
  /// Nothing, if no element has it or another rank owns it.
  [[nodiscard]] std::optional<Node> nodeAt(const Extent& place) const;

  /// It overwrites the forces.
  void hold(HeldNodes held) { finest_->hold(std::move(held)); }

  /// Before a solve: the given values along held directions, and a guess along the others.
  [[nodiscard]] MeshField& displacements() { return finest_->solution(); }
  /// Before a solve, the loads. After it, the forces of the elements on the nodes: the loads and the reactions.
  [[nodiscard]] MeshField& forces() { return finest_->forces(); }

  /// One cycle of the multigrid on `forces`, whose held parts it removes. The answer is left in `displacements`.
  /// Returns the product of the two.
  double cycle() {
    forOwnPlanes(layout(), [&](Index z) { finest_->held().keepFree(z, forces().plane(z)); });
    return finest_->precondition(forces(), displacements());
  }

  /// The error is that of the strain energy.
  SolveState solve(const StoppingRule& rule, const SolveObserver& observe);

  /// Writes a value for each node of the grid, with zero in empty space. All ranks call it together.
  Volume save(const std::string& path, const std::function<Eigen::Vector3d(const Node&)>& valueAt) const;

 private:
  /// Twice the strain energy. `use` gets the forces of each plane.
  double energy(const MeshOperator::Finish& use);

  ElementMesh mesh_;
  std::unique_ptr<MultigridLevel> finest_;
};

inline Eigen::Vector3d vectorAt(const MeshField& field, const MeshSolver::Node& node) {
  const auto component = [&](int axis) { return field.at(node.place[2], node.number, axis); };
  return {component(0), component(1), component(2)};
}

inline void setVector(MeshField& field, const MeshSolver::Node& node, const Eigen::Vector3d& vector) {
  for (int axis = 0; axis < 3; ++axis) field.at(node.place[2], node.number, axis) = static_cast<float>(vector[axis]);
}

}  // namespace tomomech
