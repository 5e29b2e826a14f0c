#pragma once
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/boundary.h"
#include "materials/boxels/grading.h"
#include "materials/boxels/mixture.h"
#include "parallel/slab.h"

namespace tomomech {

/// What a cell holds. Laminates share nothing, and all other cells with the same shares have one recipe.
struct CellRecipe {
  std::vector<Share> solids;
  /// Two solids that fill the cell are a laminate on this. Without it, all share one strain.
  std::optional<Direction> normal;
  Weakening weakening{};
};

/// The solids of each cell of the grid that is solved. That is the grid of boxels, or its reflection along some axes.
/// Each rank holds those of its slab.
class CellPhases {
 public:
  /// `materials` counts empty space too. The boundary says how many nodes the ranks share.
  /// With a grading, the boxels with pores are weakened by it.
  CellPhases(const Boxels& boxels, int materials, const std::array<bool, 3>& reflected, const Boundary& boundary = {},
             const Grading* grading = nullptr);

  [[nodiscard]] const Extent& cells() const { return cells_; }
  /// Of the boxels, which are the first cells along each axis.
  [[nodiscard]] const Extent& ownCells() const { return ownCells_; }
  [[nodiscard]] const Slab& slab() const { return slab_; }
  [[nodiscard]] Extent slabCells() const { return slab_.partOf(cells_); }
  /// The first are those of the pure materials, by their index.
  [[nodiscard]] const std::vector<CellRecipe>& recipes() const { return recipes_; }
  /// Positions in `recipes` for row number y + cells[1] z, with z counted from the slab's first plane.
  [[nodiscard]] std::span<const std::uint32_t> row(Index row) const {
    return std::span(recipeOf_).subspan(row * cells_[0], cells_[0]);
  }
  [[nodiscard]] const std::array<Index, kTreatments>& treatments() const { return treatments_; }

 private:
  void describeBoxels(const Boxels& boxels, const Grading* grading);
  void reflectInPlanes();

  Extent ownCells_, cells_;
  Slab slab_;
  std::vector<CellRecipe> recipes_;
  std::vector<std::uint32_t> recipeOf_;
  std::array<Index, kTreatments> treatments_{};
};

}  // namespace tomomech
