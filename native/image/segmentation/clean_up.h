#pragma once
#include "image/masks/components.h"
#include "image/masks/run_length_mask.h"

namespace tomomech {

// These change a volume of class indices in place. `outside` is the index of what is not specimen.

/// Gives each index its entry of the table, and `outside` to the voxels beyond the mask. Returns the count of each.
std::vector<Index> relabel(const Volume& input, const std::vector<int>& table, const RunLengthMask& mask, int outside,
                           Volume& output);

/// Pieces of the class with fewer voxels take the class beside them. Corners connect.
void removeIslands(Volume& classes, int index, Index smallerThan, int outside);

/// Pieces of other classes that have fewer voxels, and that the class encloses, become that class. Faces connect.
void fillHoles(Volume& classes, int index, Index smallerThan, int outside);

/// Opening with a ball: whatever of the class is too thin to hold the ball becomes `into`. With `inverted` it opens all
/// the other classes, which closes this one.
void open(Volume& classes, int index, bool inverted, double radius, int into, int outside, Volume& scratch);

/// The voxels of the set become `into`.
void paint(const BitVolume& voxels, int into, Volume& classes);

}  // namespace tomomech
