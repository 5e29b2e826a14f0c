#pragma once
#include <cstdint>
#include <vector>

#include "boxels/mixing.h"

namespace tomomech {

/// What a linear solver needs of a material volume: a grid of cells, each with its moduli.
struct CellModel {
  Extent size;
  Spacing spacing;
  std::vector<std::uint32_t> laws;  ///< For each cell, an index into `moduli`.
  std::vector<Moduli> moduli;       ///< The materials first, then the mixtures.
  Moduli mean{};                    ///< Over all cells.
  std::array<Index, kTreatments> treatments{};
};

CellModel buildCellModel(const Boxels& boxels, const LinearMaterials& materials);

}  // namespace tomomech
