#pragma once
#include <map>
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// The voxels of one class that have one grain number.
struct ClassPart {
  int parent;
  double number;
  Index voxels = 0;
  Extent voxel{};  ///< One of them, in the middle layer.
};

/// Splits each of `count` classes that has a volume of grain numbers. The others get one part, even without voxels.
/// Parts are in the order of the classes and then of the numbers. The census ends early once there are over `most`.
std::vector<ClassPart> findParts(const Volume& classes, int count, const std::map<int, Volume>& grains,
                                 std::size_t most);

/// Writes each voxel's position among the parts, with the one after the last for the classes from `count` on. `rows`
/// gets that position plus one in the classes that were split, and zero elsewhere. It also sets each part's voxel.
void writeParts(const Volume& classes, const std::map<int, Volume>& grains, std::vector<ClassPart>& parts,
                Volume& positions, Volume& rows);

}  // namespace tomomech
