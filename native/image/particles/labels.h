#pragma once
// Volumes of 32 bits with each voxel's particle, from 1, or 0.
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// `particles` has one number for each basin.
void labelParticles(const Volume& basins, const std::vector<std::uint32_t>& particles, Volume& numbers);

/// Joins the particle at a voxel with the touching one that lies nearest to that voxel. False if there is none.
bool mergeAt(const Extent& voxel, const Spacing& spacing, Volume& numbers);

/// Cuts the particle at a voxel in two, along the plane through that voxel whose section is least for the smaller
/// part's size. One part gets the number `fresh`. False if there is no particle.
bool splitAt(const Extent& voxel, const Spacing& spacing, std::uint32_t fresh, Volume& numbers);

/// Numbers the particles from the largest to the smallest, without gaps, and returns their count.
Index sortBySize(Volume& numbers);

}  // namespace tomomech
