#pragma once
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// Splits each voxel on an interface between its own class and a neighbouring one, by where its grey value lies between
/// theirs. `blend` has two bytes a voxel: the other class, and its share in 255ths. Indices from `count` up are not
/// specimen. Returns the volume of each class, in voxels.
std::vector<double> splitInterfaceVoxels(const Volume& grey, const Volume& classes, int count, Volume& blend);

}  // namespace tomomech
