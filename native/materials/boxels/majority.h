#pragma once
#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/boundary.h"
#include "core/window.h"
#include "io/volume.h"
#include "parallel/slab.h"

namespace tomomech {

/// Cells of one material each. Material 0 is empty space. They are the whole grid, or one rank's planes of it.
struct PlainCells {
  Extent size;
  Spacing spacing;
  std::vector<std::uint16_t> materials;
  Index planesBelow = 0, planesAbove = 0;  ///< That other ranks hold.
  std::vector<double> fills{};             ///< By material, the share of a cell that is solid. If empty, all of it is.

  [[nodiscard]] Extent wholeSize() const { return {size[0], size[1], planesBelow + size[2] + planesAbove}; }
  [[nodiscard]] Index count() const { return pointCount(size); }
  [[nodiscard]] double shortestEdge() const { return *std::min_element(spacing.begin(), spacing.end()); }
  /// In units of the shortest edge.
  [[nodiscard]] Spacing relativeSpacing() const {
    return {spacing[0] / shortestEdge(), spacing[1] / shortestEdge(), spacing[2] / shortestEdge()};
  }
};

/// Gives each cell of the slab the material that fills most of it. A tie goes to the solid, so that thin walls survive.
/// Strengths and crack energies have no mixing rule: an average would hide the weak layer that governs.
PlainCells majorityCells(const Volume& materials, const Spacing& voxel, const Extent& cells, const Slab& slab);

/// The periodic cell that stands for a boundary: reflected at mirrors and platens, and with air at free sides.
PlainCells unfold(PlainCells cells, const Boundary& boundary);

/// Empties the cells whose centres lie in a box of voxels, which have the edges `voxel`.
void cutNotch(const Window& notch, const Spacing& voxel, PlainCells& cells);

/// Empties the cells that have one of the chosen numbers, and one more along each axis, so that the two sides of a
/// slanted crack share no node. The cells must be voxels, the first of which lies at `from`.
void cutNumbered(const Volume& numbers, std::vector<Index> chosen, const Extent& from, PlainCells& cells);

Volume writeCells(const PlainCells& cells, const std::string& path);

}  // namespace tomomech
