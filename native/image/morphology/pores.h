#pragma once
#include <limits>
#include <set>
#include <vector>

#include "core/progress.h"
#include "image/morphology/selection.h"

namespace tomomech {

/// A connected set of selected voxels. Lengths are in the unit of the spacing, from the volume's first corner.
struct Pore {
  Index voxels = 0;
  double content = 0;  ///< In voxels, with the partial ones.
  Spacing centre{};
  Spacing diameters{};  ///< Of the ellipsoid with the same second moments, falling.
  double tilt = 0;      ///< Between that ellipsoid's shortest axis and the load, in degrees.
  double area = 0, projectedArea = 0;
  /// From its wall to the specimen's surface, and to the next pore's wall.
  double depth = std::numeric_limits<double>::infinity(), gap = std::numeric_limits<double>::infinity();
  bool open = false;  ///< It reaches the air around the specimen, or a face of the scan.
  bool cut = false;   ///< It reaches a face of the scan.
  Extent voxel{};     ///< The one of its own that lies nearest to its centre.
};

struct PoreSettings {
  bool diagonals;
  int loadAxis;
  std::string scratch;
  const Volume* blend;  ///< Null where whole voxels count.
};

/// Finds and measures the pores, from the largest to the smallest, and writes each voxel's pore into `numbers`, from 1.
/// Pores of one size keep the order of their first voxels, so the thread count changes no number.
std::vector<Pore> measurePores(const Selection& selection, const PoreSettings& settings, Volume& numbers,
                               Progress& progress);

/// Copies a box of classes that starts at `from` in `numbers`, with the voxels of some pores given to the class `into`.
void fillPores(const Volume& classes, const Extent& from, const Volume& numbers, const std::set<Index>& pores, int into,
               const std::string& output);

}  // namespace tomomech
