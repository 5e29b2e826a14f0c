#pragma once
#include <cstdint>
#include <vector>

#include "io/volume.h"

namespace tomomech {

struct Scanner {
  double attenuation;  ///< Of a density of 1, over one voxel, at the mean energy.
  double photons;      ///< That reach a pixel of the detector through air, in one projection.
  double blur;         ///< Of the detector, as a standard deviation in voxels.
  std::uint64_t seed;
};

/// Projects the densities in a parallel beam of three energies, blurs and counts the photons, and reconstructs them by
/// filtered back-projection with a plain ramp filter. That gives cupping,
/// streaks and correlated noise as they arise in a laboratory, but no scatter, rings or cone-beam artefacts.
/// Air becomes 10,000 and a thin sheet of density 1 about 40,000. The thread count does not affect the result.
void projectAndReconstruct(const std::vector<double>& densities, const Extent& size, const Scanner& scanner,
                           const std::string& output);

}  // namespace tomomech
