#pragma once
#include "image/filters/planes.h"

namespace tomomech {

/// Each output voxel is the mean of a block of `factor` input voxels. What is left over at the far faces is dropped.
void bin(const Volume& input, const Extent& factor, Volume& output, Progress& progress);

/// As `bin`, for labels: each block gets its commonest value. Of equally common ones it gets that which comes first in
/// it, which favours no label.
void binByMajority(const Volume& input, const Extent& factor, Volume& output, Progress& progress);

/// Output voxel p takes the input's value at `matrix` · p + `offset`, in voxel indices.
struct Mapping {
  std::array<Spacing, 3> matrix;
  Spacing offset;
  bool nearest;  ///< Otherwise trilinear.
  float fill;    ///< For places outside the input.
};

void remap(const Volume& input, const Mapping& mapping, Volume& output, Progress& progress);

}  // namespace tomomech
