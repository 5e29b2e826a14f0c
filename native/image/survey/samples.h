#pragma once
#include "image/survey/padding.h"

namespace tomomech {

/// A voxel and its surroundings. All greys but `raw` are smoothed over 3³ voxels.
struct GreySample {
  Extent voxel;
  double raw, smooth;
  /// The root of the mean squared difference to the voxels two away. It is that of the noise where no edge is near.
  double roughness;
  /// The length of the gradient, which is small on the ridge of a thin wall too.
  double slope;
  /// Of the voxels four away.
  double aroundLeast, aroundMedian, aroundMost, aroundMean;
};

/// Up to `count` voxels, spread evenly and alike on any machine. Those near padding or a non-finite value are left out.
std::vector<GreySample> sampleGreys(const Greys& greys, const Measured& measured, Index count);

/// The brightest and the darkest spot of each block of the scan, and of those the `count` of either kind that stand out
/// most from the median of their surroundings. A bright spot counts only where all its surroundings exceed `floor`.
std::vector<GreySample> findSpots(const Volume& volume, const Measured& measured, double floor, Index count);

/// Shares of the voxels along some rows. A label map has many that are level and few on a ramp; a grey scan the
/// reverse.
struct Steps {
  double level;  ///< Equal to the next.
  double ramps;  ///< Strictly between both neighbours.
};

Steps measureSteps(const Greys& greys, const Measured& measured);

}  // namespace tomomech
