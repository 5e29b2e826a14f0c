#pragma once
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// The distinct values of an already segmented volume, rising. Throws InputError if they cannot be labels.
std::vector<double> storedLabels(const Volume& volume);

/// Writes for each voxel how many of the rising `thresholds` lie below its value; NaN is below them all.
/// Returns the number of voxels in each class.
std::vector<Index> classify(const Volume& volume, const std::vector<double>& thresholds, const std::string& output);

}  // namespace tomomech
