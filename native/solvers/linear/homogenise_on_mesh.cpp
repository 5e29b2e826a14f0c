#include "solvers/linear/homogenise_on_mesh.h"

#include <chrono>

#include "solvers/linear/nodal_conditions.h"

namespace tomomech {
namespace {

/// The displacement of a unit strain, which is zero at the centre of the grid.
class UnitStrain {
 public:
  UnitStrain(const MeshSolver& solver, int strain) : cells_(solver.cells()), spacing_(solver.spacing()) {
    for (int entry = 0; entry < 9; ++entry)
      tensor_(entry) = strainIndex(3, entry / 3, entry % 3) != strain ? 0 : (strain < 3 ? 1 : 0.5);
  }

  [[nodiscard]] Eigen::Vector3d at(const Extent& node) const {
    const auto along = [&](int axis) {
      return 0.5 * static_cast<double>(2 * node[axis] - cells_[axis]) * spacing_[axis];
    };
    return tensor_ * Eigen::Vector3d(along(0), along(1), along(2));
  }

 private:
  Extent cells_;
  Spacing spacing_;
  Eigen::Matrix3d tensor_;
};

/// Between sliding platens a specimen is free to move sideways and to turn. This takes out what it did of either.
void centreOnPlatens(MeshSolver& solver, int axis) {
  const auto placeOf = [&](const MeshSolver::Node& node, int along) {
    return static_cast<double>(node.place[along]) * solver.spacing()[along];
  };
  const auto mean = [&](const std::function<double(const MeshSolver::Node&)>& value) {
    PlaneSums sums(solver.layout());
    PlaneSums counts(solver.layout());
    solver.forEachNode([&](const MeshSolver::Node& node) {
      sums[node.place[2]] += value(node);
      ++counts[node.place[2]];
    });
    return sums.total() / counts.total();
  };
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  Eigen::Vector3d shift = Eigen::Vector3d::Zero();
  const int first = (axis + 1) % 3;
  const int second = (axis + 2) % 3;
  for (const int along : {first, second}) {
    centre[along] = mean([&](const auto& node) { return placeOf(node, along); });
    shift[along] = mean([&](const auto& node) { return vectorAt(solver.displacements(), node)[along]; });
  }
  const auto turning = [&](const MeshSolver::Node& node) {
    Eigen::Vector3d motion = Eigen::Vector3d::Zero();
    motion[first] = centre[second] - placeOf(node, second);
    motion[second] = placeOf(node, first) - centre[first];
    return motion;
  };
  const double angle =
      mean([&](const auto& node) { return turning(node).dot(vectorAt(solver.displacements(), node)); }) /
      mean([&](const auto& node) { return turning(node).squaredNorm(); });
  solver.forEachNode([&](const MeshSolver::Node& node) {
    setVector(solver.displacements(), node, vectorAt(solver.displacements(), node) - shift - angle * turning(node));
  });
}

/// The work of the solver's forces on the displacements of another load, whose fluctuation is stored.
double mutualWork(MeshSolver& solver, int strain, const Volume& fluctuation, double edge) {
  const UnitStrain uniform(solver, strain);
  PlaneSums work(solver.layout());
  solver.forEachNode([&](const MeshSolver::Node& node) {
    const auto [x, y, z] = node.place;
    const Eigen::Vector3f stored(fluctuation.values<float>() + 3 * offsetOf(fluctuation.size(), x, y, z));
    work[z] += vectorAt(solver.forces(), node).dot(uniform.at(node.place) + stored.cast<double>() / edge);
  });
  return work.total();
}

}  // namespace

Homogenisation homogeniseOnMesh(const Boxels& boxels, const LinearMaterials& materials,
                                const HomogenisationSettings& settings, const LoadObserver& observe,
                                std::array<Index, kTreatments>& treatments) {
  const Boundary& boundary = settings.grid.boundary;
  const auto isThermal = [](const UnitLoad& load) { return load.strain == kThermalLoad; };
  if (boundary.isPeriodic() || materials.components != 3 || std::ranges::any_of(settings.loads, isThermal))
    throw std::invalid_argument("the multigrid solver cannot take this problem");
  ElementMesh mesh = meshOf(boxels, materials, treatments);
  if (settings.loads.empty() || mesh.nodeCount() == 0) return {};
  MeshSolver solver(std::move(mesh), settings.grid.hourglass);
  const double edge = std::ranges::min(boxels.cellSpacing());
  const double perCell = modulusUnitOf(materials) / static_cast<double>(pointCount(boxels.cells()));
  Homogenisation result;
  std::vector<std::pair<int, Volume>> solved;
  for (const UnitLoad& load : settings.loads) {
    const auto start = std::chrono::steady_clock::now();
    const UnitStrain uniform(solver, load.strain);
    const unsigned oddAxes = boundary.oddAxes(3, load.strain);
    if (solved.empty() || boundary.oddAxes(3, solved.back().first) != oddAxes)
      solver.hold(heldFaces(solver, boundary, load.strain));
    solver.forces().clear();
    solver.forEachNode([&](const auto& node) { setVector(solver.displacements(), node, uniform.at(node.place)); });
    const SolveState state = solver.solve(settings.stopping, [&](const SolveState& now) {
      observe(result.loads.size(), now, [] { return Readings{}; });
    });
    result.loads.push_back({state, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()});
    if (state.status != SolveStatus::converged) return result;
    for (const auto& [other, fluctuation] : solved) {
      if (boundary.oddAxes(3, other) != oddAxes) continue;
      result.moduli[other][load.strain] = result.moduli[load.strain][other] =
          perCell * mutualWork(solver, other, fluctuation, edge);
    }
    result.moduli[load.strain][load.strain] = perCell * sumOfProducts(solver.forces(), solver.displacements());
    if (boundary.kind == Boundary::Kind::sliding) centreOnPlatens(solver, boundary.axis);
    solved.emplace_back(load.strain, solver.save(load.path, [&](const MeshSolver::Node& node) -> Eigen::Vector3d {
      return edge * (vectorAt(solver.displacements(), node) - uniform.at(node.place));
    }));
  }
  return result;
}

}  // namespace tomomech
