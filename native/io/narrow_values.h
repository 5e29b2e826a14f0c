#pragma once
// Volumes of unsigned bytes or words, for which a table can hold an entry for every value.
#include <vector>

#include "io/volume.h"

namespace tomomech {

inline bool isNarrow(const Volume& volume) {
  return volume.type() == VoxelType::uint8 || volume.type() == VoxelType::uint16;
}

/// The voxels of each value of the type.
std::vector<Index> countValues(const Volume& volume);

/// Sets each index to the table's entry for the voxel's value.
void translate(const Volume& volume, const std::vector<int>& table, Volume& indices);

}  // namespace tomomech
