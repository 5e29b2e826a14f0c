#pragma once
#include <array>
#include <cstdint>
#include <vector>

#include "models/reduced/mode_shapes.h"

namespace tomomech {

/// Cells of one solid, over which the inelastic strain is a sum of a few modes.
struct Subset {
  int solid;        ///< From 0.
  double fraction;  ///< Of all cells.
  /// Each column combines the shapes into a mode. The modes are orthonormal in the mean, and the constant ones lead.
  Eigen::MatrixXd modes;
  /// A column for each point at which the law is evaluated: its share of the subset, and then the modes' first
  /// components, their second ones, and so on.
  Eigen::MatrixXd points;
};

struct Partition {
  /// For each cell, its subset from 1, or 0 where it is empty.
  std::vector<std::uint16_t> labels;
  std::vector<Subset> subsets;
};

/// A subset for each part of each solid. `materials` counts solids from 1, and `parts` is any number for each cell.
/// A shape that adds next to nothing to the earlier ones in a subset gives it no mode.
Partition partition(const Extent& size, const std::vector<std::uint16_t>& materials, const std::vector<int>& parts,
                    const std::vector<TfaSolid>& solids, const ModeShapes& shapes);

/// For each cell, the block that it lies in. `cuts` holds for each axis the rising positions at which a block starts.
std::vector<int> blocksOf(const Extent& size, const std::array<std::vector<Index>, 3>& cuts);

}  // namespace tomomech
