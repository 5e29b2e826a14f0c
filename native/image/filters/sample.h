#pragma once
#include <string>

#include "image/masks/run_length_mask.h"
#include "io/volume.h"

namespace tomomech {

// Each copies the voxels of a region: a crop, a slice or a reduced copy. It throws if that lies outside the volume.

/// The values stay unchanged. With `wrap`, a region that passes the last face goes on from the first.
void sample(const Volume& volume, const Region& region, const std::string& output, bool wrap);

/// Writes bytes: 1 inside the mask, and 0 outside.
void sampleMask(const RunLengthMask& mask, const Extent& size, const Region& region, const std::string& output);

/// Writes floats, from a volume whose cells together cover `voxels`. With a `column` of a table, the volume holds row
/// numbers from 1, and 0 for none.
void sampleMap(const Volume& volume, const Extent& voxels, const double* column, const Region& region,
               const std::string& output);

}  // namespace tomomech
