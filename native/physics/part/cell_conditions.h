#pragma once
#include "physics/part/solve_part.h"
#include "solvers/linear/nodal_conditions.h"

namespace tomomech {

/// The fixtures and loads of a part, moved from the corners of its voxels to those of its boxels. A fixture holds the
/// nearest node of each of its own, and a load is shared by the corners of its boxel.
class CellConditions {
 public:
  /// A node of the cells, as one fixture holds it.
  struct Grip {
    Extent place;
    int fixture;
  };

  /// What the grips of one node come to.
  struct Support {
    std::array<float, 6> directions;
    Eigen::Vector3d displacement;
    bool isInConflict;
  };

  CellConditions(const Boxels& boxels, const PartConditions& conditions);

  [[nodiscard]] const Eigen::Vector3d& edges() const { return edges_; }
  [[nodiscard]] Eigen::Vector3d positionOf(const Extent& place) const {
    return Eigen::Matrix<Index, 3, 1>(place.data()).cast<double>().cwiseProduct(edges_);
  }

  /// The grips of each node come in the order of their fixtures.
  void forEachHeldNode(const std::function<void(std::span<const Grip>)>& visit) const;
  [[nodiscard]] Support supportOf(std::span<const Grip> grips) const;
  /// Calls `visit(node, force, area)`, several times for most nodes.
  void spread(const SurfaceLoad& load,
              const std::function<void(const Extent&, const Eigen::Vector3d&, double)>& visit) const;
  /// What gravity puts on a node. Safe to call from many threads.
  [[nodiscard]] Eigen::Vector3d weightOn(const Extent& node) const;

  /// All of them, for the solvers of load histories. Throws if two fixtures conflict.
  [[nodiscard]] NodalConditions onNodes() const;

 private:
  [[nodiscard]] double inCells(const Extent& node, int axis) const {
    return static_cast<double>(node[axis] * boxels_.cells()[axis]) / static_cast<double>(boxels_.axis(axis).voxels);
  }

  const Boxels& boxels_;
  const PartConditions& conditions_;
  Eigen::Vector3d edges_;
  std::vector<Grip> grips_;  ///< In the order of their nodes, and then of their fixtures.
};

}  // namespace tomomech
