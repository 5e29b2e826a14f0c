#pragma once
#include "image/filters/planes.h"

namespace tomomech {

/// Learns a normal distribution of three features for each class from its example voxels, and gives every voxel its
/// likeliest class (quadratic discriminant analysis). The features are the grey value, lightly smoothed; its mean over
/// 5³ voxels; and its spread over them, which tells textures apart.
void classifyByExample(const Volume& grey, const std::vector<std::vector<Extent>>& examples, Volume& classes,
                       Progress& progress);

}  // namespace tomomech
