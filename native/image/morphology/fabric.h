#pragma once
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// How the phase of one index is arranged.
struct Fabric {
  /// For each of `kInterceptSteps`, the share of such steps that enter or leave it.
  std::vector<double> crossings;
  Index voxels = 0, pieces = 0;
  /// The voxels of its largest piece, and whether that touches both faces across each axis.
  Index largest = 0;
  std::array<bool, 3> spans{};
  /// The longest axis of a piece over its shortest: the geometric mean, by volume. A slice counts two axes.
  double elongation = 1;
};

/// To the 26 neighbours of a voxel, without their opposites.
inline constexpr std::array<Extent, 13> kInterceptSteps = {{{1, 0, 0},
                                                            {0, 1, 0},
                                                            {0, 0, 1},
                                                            {0, 1, 1},
                                                            {0, -1, 1},
                                                            {1, 0, 1},
                                                            {-1, 0, 1},
                                                            {1, 1, 0},
                                                            {-1, 1, 0},
                                                            {1, 1, 1},
                                                            {-1, 1, 1},
                                                            {1, -1, 1},
                                                            {-1, -1, 1}}};

/// Of the indices below `count`. A volume that is one voxel thick stands for a long body.
std::vector<Fabric> measureFabrics(const Volume& classes, int count, const Spacing& spacing);

}  // namespace tomomech
