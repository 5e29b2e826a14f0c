#pragma once
#include "image/filters/planes.h"

namespace tomomech {

// Each writes an output of the input's size, and counts slices as progress. Faces are mirrored.

/// `sigma` is in voxels, and the kernel ends at four of them.
void gaussian(const Volume& input, double sigma, Volume& output, Progress& progress);

/// Over a cube of 2 `radius` + 1 voxels a side.
void median(const Volume& input, Index radius, Volume& output, Progress& progress);

/// Averages the voxels within `search` whose 3³ surroundings look alike (Buades, Coll and Morel 2005). Surroundings
/// that differ by the `noise` alone, a standard deviation, count fully; `strength` widens that.
void nonLocalMeans(const Volume& input, Index search, double noise, double strength, Volume& output,
                   Progress& progress);

}  // namespace tomomech
