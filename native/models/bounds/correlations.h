#pragma once
#include "discretisation/spectral/quartics.h"
#include "models/bounds/indicator.h"

namespace tomomech {

/// All that the first two orders of a strong-contrast expansion need of a phase, whatever the materials.
/// Field k is the indicator with each wave scaled by product k of its direction, and without its mean.
struct Correlations {
  double fraction = 0;
  Quartics twoPoint{};                           ///< The mean of each field over the phase.
  std::array<Quartics, kQuartics> threePoint{};  ///< The same of their products.
  /// The chance that two points lie in the phase, if they are 0, 1, … cells apart along an axis, up to half the side.
  std::array<std::vector<double>, 3> alongAxes;
};

/// Takes eighteen transforms.
Correlations correlate(const Indicator& phase, const Spacing& spacing);

}  // namespace tomomech
