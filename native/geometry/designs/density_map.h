#pragma once
#include "geometry/designs/solid.h"

namespace tomomech {

// A density map is a volume of bytes, in which 255 is a voxel full of solid.

/// By the names of Lucarini, Cobian, Voitus and Segurado (2021).
enum class DensityRule {
  PV,   ///< Plain voxels.
  VFG,  ///< The share of a finer grid.
  VA,   ///< From the distance to the surface.
  PFS,  ///< Phase-field smoothing.
  CS,   ///< The last two combined.
};

/// Returns the mean density before rounding, and before the phase-field rules drop what is below 5 %. Those rules
/// take the frame as periodic.
double mapDensity(const Solid& solid, const Frame& frame, DensityRule rule, Volume& map);

/// Writes the `blend` of image/segmentation/partial_volume.h that gives each voxel exactly its density, for the classes
/// 0 (empty) and 1 (solid). Higher classes are not specimen. Returns the volumes of the two, in voxels.
std::array<double, 2> blendByDensity(const Volume& map, const Volume& classes, Volume& blend);

/// The sharp grey values of a solid that has this pose in a frame, with partial volumes at its surface.
std::vector<double> paintSolid(const Solid& solid, const Frame& frame, const Pose& pose, double background,
                               double grey);

}  // namespace tomomech
