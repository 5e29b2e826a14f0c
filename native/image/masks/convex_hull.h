#pragma once
#include <vector>

#include "image/masks/components.h"

namespace tomomech {

/// For each slice, how far a convex shape reaches along evenly spread directions, from +x towards +y. Lengths are in
/// voxels from the volume's first corner. A slice that the shape misses has no values.
using Supports = std::vector<std::vector<double>>;

/// Around the centres of the voxels, without the specks that noise leaves in the air.
Supports measureSupports(const Runs& found, const Extent& size, int directions);

/// The voxels whose centres lie within the supports.
Runs runsWithin(const Supports& supports, const Extent& size);

}  // namespace tomomech
