#include "physics/fracture/openings.h"

namespace tomomech {
namespace {

/// An edge that opens by less than this share of those around it runs along the crack, and not through it.
constexpr float kLeastShare = 0.4F;

/// The nodes from which the four edges of a cell run along an axis.
Window edgesOf(const Extent& cell, int axis) {
  Window nodes{cell, {cell[0] + 2, cell[1] + 2, cell[2] + 2}};
  --nodes.end[axis];
  return nodes;
}

}  // namespace

Index Openings::wrappedOffset(const Extent& node) const {
  return offsetOf(nodes_, (node[0] + nodes_[0]) % nodes_[0], (node[1] + nodes_[1]) % nodes_[1], 0);
}

Window Openings::cellsAround(const Extent& node, int axis) const {
  const Index z = cells_.planesBelow + node[2];
  Window cells{{node[0] - 1, node[1] - 1, z - 1}, {node[0] + 1, node[1] + 1, z + 1}};
  ++cells.first[axis];
  cells = clipped(cells, cells_.wholeSize());
  cells.first[2] -= cells_.planesBelow;
  cells.end[2] -= cells_.planesBelow;
  return cells;
}

void Openings::record(const std::vector<double>& damage, double level,
                      const std::function<float(const Extent&, int)>& opening) {
  const Extent& size = cells_.size;
  HaloPlanes<double> halo;
  halo.fetch(damage, size[0] * size[1]);
  const Index ownPlanes = size[2];
  // Each plane of nodes looks at the cells below and above it, so threads never write to one edge.
#pragma omp parallel for schedule(static, 1) if (cells_.count() > 20'000)
  for (Index z = 0; z < nodes_[2]; ++z) {
    for (Index layer = z == 0 && !periodic_ && cells_.planesBelow == 0 ? 0 : z - 1; layer <= std::min(z, ownPlanes - 1);
         ++layer) {
      const double* const plane = halo.plane(layer);
      for (Index offset = 0; offset < size[0] * size[1]; ++offset) {
        if (plane[offset] >= level) recordCell({offset % size[0], offset / size[0], z}, layer == z, opening);
      }
    }
  }
}

void Openings::recordCell(const Extent& corner, bool isAbove, const std::function<float(const Extent&, int)>& opening) {
  for (int axis = 0; axis < (isAbove ? 3 : 2); ++axis) {
    Window edges = edgesOf(corner, axis);
    edges.end[2] = corner[2] + 1;
    edges.forEach([&](Extent node) {
      for (int along = 0; along < 2; ++along) node[along] = node[along] == nodes_[along] ? 0 : node[along];
      float& largest = largest_[offsetOf(nodes_, node[0], node[1], node[2])][axis];
      largest = std::max(largest, opening(node, axis));
    });
  }
}

bool Openings::isCut(const HaloPlanes<Edges>& largest, const Extent& node, int axis) const {
  const auto openingAt = [&](const Extent& at, int along) { return largest.plane(at[2])[wrappedOffset(at)][along]; };
  const float own = openingAt(node, axis);
  Extent before = node;
  Extent after = node;
  --before[axis];
  ++after[axis];
  if (own <= openingAt(before, axis) || own < openingAt(after, axis)) return false;
  float most = 0;
  cellsAround(node, axis).forEach([&](const Extent& cell) {
    for (int along = 0; along < 3; ++along)
      edgesOf(cell, along).forEach([&](const Extent& other) { most = std::max(most, openingAt(other, along)); });
  });
  return own >= kLeastShare * most;
}

std::vector<Facet> Openings::facets(const BreakSteps& broken) const {
  const Extent& size = cells_.size;
  HaloPlanes<Edges> largest;
  HaloPlanes<std::uint16_t> materials;
  HaloPlanes<std::uint32_t> steps;
  largest.fetch(largest_, nodes_[0] * nodes_[1]);
  materials.fetch(cells_.materials, size[0] * size[1]);
  steps.fetch(broken, size[0] * size[1]);
  std::vector<Facet> facets;
  for (int axis = 0; axis < 3; ++axis) {
    Window edges{{0, 0, 0}, {size[0] + 1, size[1] + 1, size[2] + 1}};
    --edges.end[axis];
    if (cells_.planesAbove > 0) edges.end[2] = size[2];
    edges.forEach([&](Extent node) {
      if (largest.plane(node[2])[wrappedOffset(node)][axis] == 0) return;
      const Window around = cellsAround(node, axis);
      double solid = 0;
      std::uint32_t earliest = UINT32_MAX;
      std::uint32_t latest = 0;
      around.forEach([&](const Extent& cell) {
        const Index offset = offsetOf(size, cell[0], cell[1], 0);
        if (materials.plane(cell[2])[offset] == 0) return;
        solid += cells_.fills.empty() ? 1 : cells_.fills[materials.plane(cell[2])[offset]];
        earliest = std::min(earliest, steps.plane(cell[2])[offset]);
        latest = std::max(latest, steps.plane(cell[2])[offset]);
      });
      if (solid == 0 || earliest == 0 || !isCut(largest, node, axis)) return;
      node[2] += cells_.planesBelow;
      Facet facet{{},
                  static_cast<float>(axis),
                  static_cast<float>(solid) / static_cast<float>(around.count()),
                  static_cast<float>(latest)};
      for (int along = 0; along < 3; ++along)
        facet.centre[along] = static_cast<float>(node[along]) + (along == axis ? 0.5F : 0);
      facets.push_back(facet);
    });
  }
  return facets;
}

}  // namespace tomomech
