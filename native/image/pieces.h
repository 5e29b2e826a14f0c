#pragma once
#include <vector>

#include "grid/volume.h"

namespace tomomech {

struct Pieces {
  Index spanning = 0;
  Index loose = 0;
  Index looseVoxels = 0;
  /// For the spanning pieces, without repeats: up to three independent cell translations, in whole periods, that take
  /// a piece into itself. A rod has one, a sheet two.
  std::vector<std::vector<Extent>> windings;
};

/// Splits the non-zero voxels of a periodic index volume into pieces, and zeroes those that do not reach around the
/// cell: they follow any mean strain without stress. Voxels that share a face, an edge or a corner are joined,
/// since their elements share a node.
Pieces removeLoosePieces(Volume& volume);

}  // namespace tomomech
