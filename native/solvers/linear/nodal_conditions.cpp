#include "solvers/linear/nodal_conditions.h"

namespace tomomech {

HeldNodes NodalConditions::heldIn(const MeshSolver& solver) const {
  HeldNodes nodes(solver.layout());
  for (const Held& own : held) {
    if (const auto node = solver.nodeAt(own.node)) nodes.add(own.node[2], {node->number, own.directions});
  }
  return nodes;
}

std::optional<double> NodalConditions::solve(MeshSolver& solver, double modulusUnit, bool ofLoads) const {
  solver.displacements().clear();
  solver.forces().clear();
  // The solver's numbers are kept near one, whatever the size of the loads.
  double size = 0;
  for (const Held& own : held) size = std::max(size, ofLoads ? 0 : own.displacement.norm());
  for (const Load& own : loads) size = std::max(size, ofLoads ? own.force.norm() / modulusUnit : 0);
  if (size == 0) return 0;
  for (const Held& own : held) {
    const auto node = ofLoads ? std::nullopt : solver.nodeAt(own.node);
    if (node) setVector(solver.displacements(), *node, own.displacement / size);
  }
  for (const Load& own : loads) {
    const auto node = ofLoads ? solver.nodeAt(own.node) : std::nullopt;
    if (node) setVector(solver.forces(), *node, vectorAt(solver.forces(), *node) + own.force / (modulusUnit * size));
  }
  const SolveState state = solver.solve({std::nullopt, 1e-8, 1e-12, 2000}, [](const SolveState& /*now*/) {});
  if (state.status != SolveStatus::converged) return std::nullopt;
  const double work = modulusUnit * size * size * sumOfProducts(solver.forces(), solver.displacements());
  combine(size, solver.displacements(), 0, solver.displacements());
  return ofLoads ? workOn(solver) : work;
}

double NodalConditions::workOn(MeshSolver& solver) const {
  double work = 0;
  for (const Load& own : loads) {
    if (const auto node = solver.nodeAt(own.node)) work += own.force.dot(vectorAt(solver.displacements(), *node));
  }
  return work;
}

HeldNodes heldFaces(const MeshSolver& solver, const Boundary& boundary, int strain) {
  std::array<DirichletFaces, 3> faces{};
  for (int component = 0; component < 3; ++component) faces[component] = boundary.dirichletFaces(3, component, strain);
  HeldNodes held(solver.layout());
  solver.forEachNode([&](const MeshSolver::Node& node) {
    std::array<float, 6> directions{};
    for (int axis = 0; axis < 3; ++axis) {
      if (node.place[axis] != 0 && node.place[axis] != solver.cells()[axis]) continue;
      for (int component = 0; component < 3; ++component)
        directions[component] = faces[component][axis] ? 1 : directions[component];
    }
    if (directions[0] + directions[1] + directions[2] > 0) held.add(node.place[2], {node.number, directions});
  });
  return held;
}

}  // namespace tomomech
