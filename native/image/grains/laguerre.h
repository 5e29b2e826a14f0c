#pragma once
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// A grain holds the points whose squared distance from its centre, less its weight, is the least.
struct Seed {
  Spacing centre;  ///< From the first corner of the volume, in the unit of the spacing.
  double weight;
};

/// Writes the number of each voxel's grain, from 1, into a volume of `createIndexed`. The grains are periodic.
void paintGrains(const std::vector<Seed>& seeds, const Spacing& spacing, Volume& numbers);

/// Moves each seed to the centroid of its painted grain (Lloyd 1982), which makes the grains rounder.
void centreSeeds(const Volume& numbers, const Spacing& spacing, std::vector<Seed>& seeds);

}  // namespace tomomech
