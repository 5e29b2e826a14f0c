#pragma once
#include "image/morphology/pores.h"

namespace tomomech {

// Distances count the material between two voxels: the distance of their centres, less one voxel.

/// Sets each pore's depth below the specimen's surface, or where the scan shows none, below the scan's faces; and its
/// gap to its nearest neighbour.
void measureDistances(const Selection& selection, const Volume& numbers, const std::string& scratch,
                      std::vector<Pore>& pores);

}  // namespace tomomech
