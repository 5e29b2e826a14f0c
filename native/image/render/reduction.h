#pragma once
// Smaller copies of a volume. Sample i of a region stands for the block of `step` voxels that starts at `from + step *
// i`.
#include <string>
#include <vector>

#include "io/volume.h"

namespace tomomech {

enum class BlockRule {
  mean,
  min,
  max,
  /// The value that lies farthest from zero, and as a second channel the share of the block that is not NaN.
  peak,
};

/// Writes floats. NaN counts as no value.
void reduceValues(const Volume& volume, const Region& region, BlockRule by, const std::string& output);

/// Writes two bytes: the share of each block that the `shown` classes fill, of 255 and rounded up, and the commonest of
/// those.
void reduceClasses(const Volume& classes, const std::vector<int>& shown, const Region& region,
                   const std::string& output);

/// A grid of points in any plane, in voxels from the outer corner of the first voxel.
struct PlaneSamples {
  Spacing origin, across, down;
  Index width, height;
};

/// Writes floats, which are NaN beyond the volume. Classes must not be interpolated.
void samplePlane(const Volume& volume, const PlaneSamples& plane, bool interpolates, const std::string& output);

}  // namespace tomomech
