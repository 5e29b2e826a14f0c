#pragma once
#include <vector>

#include "core/progress.h"
#include "io/volume.h"

namespace tomomech {

struct FibreSettings {
  Spacing spacing;
  int fibreClass;
  /// Standard deviations in voxels: of the smoothing before the gradient, and of the average of its products.
  double smoothing, window;
  std::string scratch;  ///< A folder for seven volumes of floats.
};

struct FibreDirections {
  /// For each number that a voxel can get, the sum of the unit directions of those that got it.
  std::vector<Spacing> sums;
  /// The mean of a ⊗ a over the voxels, before their directions are rounded.
  std::array<Spacing, 3> tensor{};
  /// The mean of 1 − λ₁/λ₂, with the two least eigenvalues: 1 in a straight fibre, and near 0 in a ball or a sheet.
  double clarity = 0;
};

/// The direction in which the grey values change least, by the structure tensor (Krause et al. 2010). Each voxel of the
/// class gets the number of a patch of directions that is under 3° wide, in a volume of 16 bits. Progress is in slices,
/// of which there are eight times as many as the scan has.
FibreDirections findFibreDirections(const Volume& grey, const Volume& classes, const FibreSettings& settings,
                                    Volume& numbers, Progress& progress);

}  // namespace tomomech
