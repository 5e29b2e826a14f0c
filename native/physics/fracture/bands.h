#pragma once
#include "materials/boxels/majority.h"

namespace tomomech {

/// The layers of cells along the boundaries that may fail.
struct Bands {
  /// Between a cell and the next along an axis.
  struct Face {
    Extent cell;
    int axis, kind;
  };

  std::vector<Face> faces;
  std::vector<int> kinds;  ///< For each cell: that of its nearest boundary, or −1 outside the bands.
  std::vector<std::array<float, 3>> normals;  ///< For each cell of a band. The sign is arbitrary.
  /// For each kind: the volume of its cells over the area of its boundaries. Zero if it has none.
  std::vector<double> thicknesses;
};

/// `members` has a flag for each kind of boundary and each material. Two different materials meet in the first kind
/// that has them both. The faces of the grid are no boundaries, since a scan is not periodic.
Bands findBands(const PlainCells& cells, const std::vector<std::vector<bool>>& members, double thickness);

}  // namespace tomomech
