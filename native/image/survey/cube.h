#pragma once
#include <array>
#include <vector>

#include "core/extent.h"

namespace tomomech {

/// A small cube of floats, x fastest. Its faces repeat outward.
struct Cube {
  Index side = 0;
  std::vector<float> values;

  explicit Cube(Index length) : side(length), values(length * length * length) {}
  [[nodiscard]] Index offset(const Extent& voxel) const { return voxel[0] + side * (voxel[1] + side * voxel[2]); }
};

/// `sigma` is in voxels.
Cube blurred(const Cube& cube, double sigma);
/// To half the voxel size, by cubic convolution.
Cube upsampled(const Cube& cube);
/// To twice the voxel size. `sigma` is in voxels of the result.
Cube blurredAndHalved(const Cube& cube, double sigma);
/// One over the length of the gradient.
Cube inverseSlope(const Cube& cube);

}  // namespace tomomech
