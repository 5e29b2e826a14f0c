#pragma once
#include <cmath>

#include "core/directions.h"
#include "core/extent.h"

namespace tomomech {

/// The steps to half of a voxel's 26 neighbours. The other half are their opposites.
constexpr std::array<Extent, 13> kLineSteps = {{{1, 0, 0},
                                                {0, 1, 0},
                                                {0, 0, 1},
                                                {1, 1, 0},
                                                {-1, 1, 0},
                                                {1, 0, 1},
                                                {-1, 0, 1},
                                                {0, 1, 1},
                                                {0, -1, 1},
                                                {1, 1, 1},
                                                {-1, 1, 1},
                                                {1, -1, 1},
                                                {-1, -1, 1}}};

/// The surface area that one change of phase along each step stands for, by Crofton's formula (Ohser and Mücklich
/// 2000). Each step is weighted by the share of all directions that lie nearest to it, so a ball's area has no bias.
inline std::array<double, 13> areasOfCrossings(const Spacing& spacing) {
  constexpr int kSamples = 20'000;
  std::array<double, 13> lengths{};
  for (int line = 0; line < 13; ++line) {
    const Extent& step = kLineSteps[line];
    lengths[line] = std::hypot(static_cast<double>(step[0]) * spacing[0], static_cast<double>(step[1]) * spacing[1],
                               static_cast<double>(step[2]) * spacing[2]);
  }
  std::array<double, 13> areas{};
  for (const Eigen::Vector3d& direction : spreadDirections(kSamples)) {
    int nearest = 0;
    double best = 0;
    for (int line = 0; line < 13; ++line) {
      double along = 0;
      for (int axis = 0; axis < 3; ++axis)
        along += static_cast<double>(kLineSteps[line][axis]) * spacing[axis] * direction[axis] / lengths[line];
      if (std::abs(along) <= best) continue;
      best = std::abs(along);
      nearest = line;
    }
    areas[nearest] += 2 * spacing[0] * spacing[1] * spacing[2] / lengths[nearest] / kSamples;
  }
  return areas;
}

}  // namespace tomomech
