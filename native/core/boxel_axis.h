#pragma once
#include <algorithm>

#include "core/window.h"

namespace tomomech {

/// Equal cells laid over the voxels of one axis. Where the count does not divide the length, a voxel on the border of
/// two cells is shared between them by volume, so nothing is cropped and phase fractions stay exact.
struct BoxelAxis {
  Index voxels, cells;

  /// The voxels that a cell touches.
  [[nodiscard]] Index first(Index cell) const { return cell * voxels / cells; }
  [[nodiscard]] Index end(Index cell) const { return divideUp((cell + 1) * voxels, cells); }
  /// The share of a cell's length that a voxel fills, times `voxels`.
  [[nodiscard]] Index overlap(Index cell, Index voxel) const {
    return std::min((cell + 1) * voxels, (voxel + 1) * cells) - std::max(cell * voxels, voxel * cells);
  }
  /// The cell that holds a voxel's centre.
  [[nodiscard]] Index cellOf(Index voxel) const { return (2 * voxel + 1) * cells / (2 * voxels); }
  [[nodiscard]] double voxelsInCell() const { return static_cast<double>(voxels) / static_cast<double>(cells); }
};

}  // namespace tomomech
