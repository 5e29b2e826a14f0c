#pragma once
#include <cstdint>
#include <vector>

#include "materials/boxels/mixing.h"
#include "core/boundary.h"

namespace tomomech {

/// What a linear solver needs of a material volume: a grid of cells, each with its moduli.
struct CellModel {
  Extent size;  ///< With an empty layer after the last cells, unless they are periodic.
  Extent cells;
  Spacing spacing;
  std::vector<std::uint32_t> laws;  ///< For each cell of this rank's slab, an index into `moduli`.
  std::vector<Moduli> moduli;       ///< The materials first, then the mixtures of that slab.
  std::vector<Voigt> thermalStress;
  Moduli mean{};  ///< Over all cells.
  std::array<Index, kTreatments> treatments{};
  bool porous = false;  ///< Whether any cell is empty.
};

CellModel buildCellModel(const Boxels& boxels, const LinearMaterials& materials, const Boundary& boundary);

}  // namespace tomomech
