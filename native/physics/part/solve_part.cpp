#include "physics/part/solve_part.h"

#include <numeric>

#include "parallel/ranks.h"
#include "physics/part/cell_conditions.h"

namespace tomomech {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;
using Node = MeshSolver::Node;

/// The sums that make an `Action`, apart for each plane so that threads can add to them.
class ActionSums {
 public:
  explicit ActionSums(const PlaneLayout& layout) : planes_(layout.end(), Sums::Zero()) {}

  void add(Index z, const Vector3d& position, const Vector3d& displacement, const Vector3d& force, double weight) {
    Sums own;
    own << force, crossOf(position, force), weight * position, weight * displacement, force.dot(displacement), weight;
    planes_[z] += own;
  }

  [[nodiscard]] Action total() const {
    std::array<double, Sums::SizeAtCompileTime> own{};
    for (const Sums& plane : planes_) Eigen::Map<Sums>(own.data()) += plane;
    const Sums all(ranks::sum(own).data());
    const double weight = all[13] > 0 ? all[13] : 1;
    const Vector3d centre = all.segment<3>(6) / weight;
    return {all.head<3>(), all.segment<3>(3) - crossOf(centre, all.head<3>()), centre, all.segment<3>(9) / weight,
            all[12]};
  }

 private:
  using Sums = Eigen::Matrix<double, 14, 1>;
  std::vector<Sums> planes_;
};

using Grip = CellConditions::Grip;

class PartSolver {
 public:
  using LoadVisitor = std::function<void(const Node&, const Vector3d& force, double weight)>;

  PartSolver(const Boxels& boxels, const PartConditions& conditions, ElementMesh mesh, double hourglass)
      : conditions_(conditions),
        cells_(boxels, conditions),
        edges_(cells_.edges()),
        solver_(std::move(mesh), hourglass) {}

  /// Sets the supports and the given displacements, unless two of those conflict.
  std::optional<std::array<int, 2>> hold() {
    HeldNodes held(solver_.layout());
    std::vector<std::pair<Node, Vector3d>> moved;
    std::optional<std::array<int, 2>> conflict;
    cells_.forEachHeldNode([&](std::span<const Grip> grips) {
      const auto [directions, wanted, isInConflict] = cells_.supportOf(grips);
      if (isInConflict) conflict = {grips.front().fixture, grips.back().fixture};
      const std::optional<Node> node = solver_.nodeAt(grips[0].place);
      if (!node) return;
      held.add(node->place[2], {node->number, directions});
      if (!wanted.isZero(0)) moved.emplace_back(*node, wanted);
    });
    solver_.hold(std::move(held));
    moved_ = std::move(moved);
    return conflict;
  }

  SolveState solve(double modulusUnit, const StoppingRule& rule, const SolveObserver& observe) {
    // The solver's numbers are kept near one, whatever the units and the size of the loads.
    const double stiffness = modulusUnit * edges_.prod() / std::pow(edges_.minCoeff(), 2);
    lengthUnit_ = ranks::largest(largestGiven(stiffness));
    if (lengthUnit_ == 0) lengthUnit_ = 1;
    forceUnit_ = stiffness * lengthUnit_;
    solver_.forces().clear();
    for (const auto& [node, displacement] : moved_)
      setVector(solver_.displacements(), node, displacement / lengthUnit_);
    for (std::size_t load = 0; load < loadCount(); ++load)
      spread(load, [&](const Node& node, const Vector3d& force, double /*weight*/) { addForce(node, force); });
    return solver_.solve(rule, observe);
  }

  /// Once, after the solve.
  void measure(const std::string& path, SolvedPart& result) {
    for (std::size_t load = 0; load < loadCount(); ++load) {
      ActionSums sums(solver_.layout());
      spread(load, [&](const Node& node, const Vector3d& force, double weight) {
        sums.add(node.place[2], cells_.positionOf(node.place), displacementOf(node), force, weight);
        addForce(node, -force);
      });
      result.loads.push_back(sums.total());
    }
    std::vector<ActionSums> reactions(conditions_.fixtures.size(), ActionSums(solver_.layout()));
    cells_.forEachHeldNode([&](std::span<const Grip> grips) { shareReaction(grips, reactions); });
    for (const ActionSums& sums : reactions) result.fixtures.push_back(sums.total());
    std::vector<double> largest(solver_.layout().end());
    solver_.save(path, [&](const Node& node) {
      largest[node.place[2]] = std::max(largest[node.place[2]], displacementOf(node).norm());
      return displacementOf(node);
    });
    result.largestDisplacement = ranks::largest(std::ranges::max(largest));
  }

 private:
  [[nodiscard]] Vector3d displacementOf(const Node& node) {
    return lengthUnit_ * vectorAt(solver_.displacements(), node);
  }
  [[nodiscard]] std::size_t loadCount() const {
    return conditions_.loads.size() + (conditions_.weights.empty() ? 0 : 1);
  }
  void addForce(const Node& node, const Vector3d& force) {
    setVector(solver_.forces(), node, vectorAt(solver_.forces(), node) + force / forceUnit_);
  }

  /// The largest displacement that is given, or that a nodal force would cause in one cell.
  [[nodiscard]] double largestGiven(double stiffness) const {
    double largest = 0;
    for (const auto& [node, displacement] : moved_) largest = std::max(largest, displacement.norm());
    for (const SurfaceLoad& load : conditions_.loads) {
      for (const auto& [place, area] : load.nodes())
        largest = std::max(largest, load.forceOn(conditions_.surface.positionOf(place), area).norm() / stiffness);
    }
    for (const Vector3d& weight : conditions_.weights)
      largest = std::max(largest, weight.norm() * edges_.prod() / stiffness);
    return largest;
  }

  /// Nodes of one plane are never visited at the same time.
  void spread(std::size_t number, const LoadVisitor& visit) const {
    if (number == conditions_.loads.size()) {
      return solver_.forEachNode([&](const Node& node) {
        const Vector3d weight = cells_.weightOn(node.place);
        visit(node, weight, weight.norm());
      });
    }
    cells_.spread(conditions_.loads[number], [&](const Extent& place, const Vector3d& force, double area) {
      if (const std::optional<Node> node = solver_.nodeAt(place)) visit(*node, force, area);
    });
  }

  /// Where fixtures overlap, each takes what it can of the reaction that those before it have left.
  void shareReaction(std::span<const Grip> grips, std::vector<ActionSums>& reactions) {
    const std::optional<Node> node = solver_.nodeAt(grips[0].place);
    if (!node) return;
    const Vector3d position = cells_.positionOf(node->place);
    Vector3d left = forceUnit_ * vectorAt(solver_.forces(), *node);
    Matrix3d sum = Matrix3d::Zero();
    for (const Grip& grip : grips) {
      sum += conditions_.fixtures[grip.fixture].heldAt(position);
      const std::array<float, 6> held = heldDirections(sum);
      Vector3d taken = Vector3d::Zero();
      for (int entry = 0; entry < 9; ++entry)
        taken[entry / 3] += held[strainIndex(3, entry / 3, entry % 3)] * left[entry % 3];
      reactions[grip.fixture].add(node->place[2], position, displacementOf(*node), taken, 1);
      left -= taken;
    }
  }

  const PartConditions& conditions_;
  CellConditions cells_;
  Vector3d edges_;
  MeshSolver solver_;
  std::vector<std::pair<Node, Vector3d>> moved_;
  double lengthUnit_ = 1, forceUnit_ = 1;
};

}  // namespace

SolvedPart solvePart(const Boxels& boxels, const LinearMaterials& materials, const PartConditions& conditions,
                     const PartSolveSettings& settings, const SolveObserver& observe) {
  SolvedPart result;
  PartSolver solver(boxels, conditions, meshOf(boxels, materials, result.treatments), settings.hourglass);
  result.conflict = solver.hold();
  if (result.conflict) return result;
  result.state = solver.solve(modulusUnitOf(materials), settings.stopping, observe);
  if (result.state.status == SolveStatus::converged) solver.measure(settings.path, result);
  return result;
}

}  // namespace tomomech
