#pragma once
#include "image/masks/run_length_mask.h"

namespace tomomech {

/// Writes 1 where a voxel lies above the midpoint of the dark and bright means around it, and else 0. The means are
/// taken over blocks of `window` voxels and their neighbours. Where one phase is absent, the contrast of the whole scan
/// stands in for it, so that noise in a uniform region is not split. Only the `measured` voxels count in the means.
void thresholdLocally(const Volume& grey, const RunLengthMask& mask, const BitVolume& measured, double start,
                      Index window, Volume& classes);

}  // namespace tomomech
