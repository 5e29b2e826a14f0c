#pragma once
// The watershed of a distance map, before anything is merged. Lengths are in the unit of the spacing.
#include <string>
#include <vector>

#include "core/progress.h"
#include "image/morphology/selection.h"

namespace tomomech {

/// The voxels from which the steepest way up the smoothed distance map leads to one peak.
struct Basin {
  double peak = 0, voxels = 0;
};

/// The highest pass between two basins, which are counted from 0.
struct Saddle {
  double first = 0, second = 0, height = 0;
};

struct Basins {
  std::vector<Basin> basins;
  /// From the highest to the lowest.
  std::vector<Saddle> saddles;
};

/// Writes each voxel's basin, from 1, into `numbers`, and the plain distances into the folder (see `DistanceMap`).
/// Cavities belong to their particles. With `isOpenOutside` the air around the specimen is no wall, as for pores.
/// Nothing depends on the number of threads.
Basins findBasins(const Selection& selection, bool isOpenOutside, const std::string& folder, Volume& numbers,
                  Progress& progress);

/// The number of the particle that each basin belongs to, from 1, or 0 for a speck. Two basins are one particle unless
/// the saddle between them lies below the lower peak by `depth` times that peak, and by `noise`. A piece of under
/// `leastVoxels` joins its neighbour, and is a speck if it has none.
std::vector<std::uint32_t> groupBasins(const Basins& found, double depth, double noise, double leastVoxels);

/// The voxels of each of those particles, rising.
std::vector<double> sizesOfGroups(const Basins& found, const std::vector<std::uint32_t>& groups);

}  // namespace tomomech
