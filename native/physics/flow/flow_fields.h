#pragma once
// The fields are volumes of floats that are NaN where they have no value. Speeds are over the mean velocity along
// the axis, which is Darcy's.
#include <string>

#include "physics/flow/stokes.h"

namespace tomomech {

struct FastestFlow {
  Extent voxel{};
  double speed = 0;
};
FastestFlow findFastest(const PoreSpace& pores, const StokesFlow& flow);

void writeSpeeds(const PoreSpace& pores, const StokesFlow& flow, const std::string& path);

/// From one at the inlet to zero at the outlet.
void writePressures(const PoreSpace& pores, const StokesFlow& flow, const std::string& path);

/// The speed in the cells that streamlines pass, on a grid of this size over the box. Each line carries the same share
/// of the flow. They are traced from face to face, with each velocity linear along its own axis (Pollock 1988).
void writeStreamlines(const PoreSpace& pores, const StokesFlow& flow, const Extent& cells, const std::string& path);

}  // namespace tomomech
