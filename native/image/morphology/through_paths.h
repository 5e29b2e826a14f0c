#pragma once
#include <string>

#include "core/boundary.h"
#include "image/masks/bit_volume.h"

namespace tomomech {

/// The voxels that are joined across faces to both ends of the axis. In a periodic volume, their piece must wind around
/// it.
BitVolume throughPaths(const BitVolume& open, int axis, bool isPeriodic);

/// The diameter of the largest ball that passes along the paths, which is the width of their narrowest throat. It is
/// good to about a voxel. The sides of a specimen are walls too.
double criticalDiameter(const BitVolume& paths, const Boundary& boundary, const Spacing& spacing,
                        const std::string& scratch);

/// The area of the walls, by Crofton's formula. The faces of the volume are none.
double wallArea(const BitVolume& paths, const Spacing& spacing);

}  // namespace tomomech
