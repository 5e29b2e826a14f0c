#pragma once
#include <vector>

#include "core/boundary.h"
#include "image/masks/components.h"

namespace tomomech {

struct Pieces {
  Index spanning = 0;
  Index loose = 0;
  Index looseVoxels = 0;
  /// For the spanning pieces, without repeats: up to three independent cell translations, in whole periods, that take
  /// a piece into itself. A rod has one, a sheet two.
  std::vector<std::vector<Extent>> windings;
  std::vector<bool> isLoose;  ///< For each run.
};

/// Splits runs into pieces. A piece is loose unless it reaches around a periodic cell, from one mirror to the opposite
/// one, or from platen to platen: it follows any mean strain without stress. Voxels that share a face, an edge or a
/// corner are joined, since their elements share a node.
Pieces findPieces(const Runs& found, const Extent& size, const Boundary& boundary);

/// Does so for the non-zero voxels of an index volume, and zeroes the loose ones.
Pieces removeLoosePieces(Volume& volume, const Boundary& boundary);

}  // namespace tomomech
