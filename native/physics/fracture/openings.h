#pragma once
#include <functional>

#include "core/boundary.h"
#include "core/window.h"
#include "materials/boxels/majority.h"
#include "parallel/halo_planes.h"
#include "physics/fracture/crack_model.h"

namespace tomomech {

/// Finds the surface inside a band of broken cells: it cuts those edges of the grid whose ends have moved apart most.
/// Each edge remembers its largest opening, since a crack that is left behind closes again.
class Openings {
 public:
  Openings(const PlainCells& cells, const Boundary& boundary)
      : cells_(cells),
        periodic_(boundary.isPeriodic()),
        nodes_(Slab(boundary.nodesOf(cells.wholeSize())).partOf(boundary.nodesOf(cells.wholeSize()))),
        largest_(pointCount(nodes_)) {}

  /// Measures the edges of the cells whose damage has reached the level, by `opening(node, axis)`.
  void record(const std::vector<double>& damage, double level, const std::function<float(const Extent&, int)>& opening);
  [[nodiscard]] std::vector<Facet> facets(const BreakSteps& broken) const;
  [[nodiscard]] Checkpoint::Part state() { return slabBytesOf(largest_); }

 private:
  /// Along x, y and z.
  using Edges = std::array<float, 3>;

  /// The edges that start in one plane of nodes, of the cell that lies above that plane or below it.
  void recordCell(const Extent& corner, bool isAbove, const std::function<float(const Extent&, int)>& opening);
  /// Within a plane.
  [[nodiscard]] Index wrappedOffset(const Extent& node) const;
  /// Those of the whole grid that touch the edge from a node.
  [[nodiscard]] Window cellsAround(const Extent& node, int axis) const;
  [[nodiscard]] bool isCut(const HaloPlanes<Edges>& largest, const Extent& node, int axis) const;

  const PlainCells& cells_;
  bool periodic_;
  Extent nodes_;  ///< Of this rank's slab, from whose first plane z is counted.
  std::vector<Edges> largest_;
};

}  // namespace tomomech
