#pragma once
#include <algorithm>
#include <cmath>
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// The second phase of a voxel, and its share in 255ths. A volume of these has two channels of bytes.
struct SecondPhase {
  std::uint8_t index, parts;

  /// The voxel keeps some of its own class, whose stress it shows.
  static SecondPhase of(int index, double share) {
    return {static_cast<std::uint8_t>(index),
            static_cast<std::uint8_t>(std::lround(std::clamp(255 * share, 0.0, 254.0)))};
  }
};

/// Calls `visit(offset)` for the voxels that share a face with this one.
template <class Visit>
void forFaceNeighbours(const Extent& size, Index row, Index x, const Visit& visit) {
  const Extent voxel = {x, row % size[1], row / size[1]};
  for (Index axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
    if (voxel[axis] > 0) visit(row * size[0] + x - stride);
    if (voxel[axis] + 1 < size[axis]) visit(row * size[0] + x + stride);
  }
}

/// The volume of each of the first `count` classes, in voxels.
std::vector<double> blendedVolumes(const Volume& classes, const Volume& blend, int count);

/// Carries a blend over to classes that were edited: it stays where a voxel has kept its class, and still touches its
/// second phase.
void carryBlend(const Volume& before, const Volume& blend, const Volume& after, Volume& output);

/// For each voxel of a region, its share that is not one of the `empty` classes, from 0 to 255.
void sampleOccupancy(const Volume& classes, const Volume& blend, const std::vector<int>& empty, const Region& region,
                     Volume& output);

}  // namespace tomomech
