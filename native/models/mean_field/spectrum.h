#pragma once
#include <vector>

#include "materials/boxels/majority.h"

namespace tomomech {

/// The power of an image's phases by the direction of the wave, which is all that a uniform material responds to.
struct Spectrum {
  struct Group {
    Spacing normal{};
    /// For each pair of the phases, row by row. Summed over all groups, they are the phases' covariances.
    std::vector<double> weights;
  };
  std::vector<double> fractions;
  std::vector<Group> groups;
};

/// Of a periodic image. Directions are grouped as finely as a few hundred groups allow.
Spectrum measureSpectrum(const PlainCells& cells, const std::vector<int>& phases);

}  // namespace tomomech
