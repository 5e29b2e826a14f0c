#pragma once

namespace tomomech {

/// How a strain follows from the displacements, in the linear solvers whose unknown is the strain.
enum class Derivative {
  spectral,      ///< Exact, of trigonometric polynomials (Moulinec and Suquet 1998).
  central,       ///< Across two cells (Müller 1998).
  forward,       ///< To the next cell (Willot and Pellegrini 2008).
  staggered,     ///< Forward for normal strains and backward for shears (Schneider, Ospald and Kabel 2016).
  element,       ///< Of trilinear elements. Without hourglass stiffness, the rotated differences of Willot 2015.
  voxelAverage,  ///< Exact, for a stress that is uniform in each cell (Eloh, Jacques and Berbenni 2019). No projector.
};

/// What the spectral derivative does where an axis of even length has its highest frequency.
enum class Nyquist {
  stressFree,  ///< Any strain is allowed, which drives the stress to zero.
  kept,        ///< It is a wave like the others, so fields have an imaginary part.
  dropped,     ///< No strain is allowed.
};

struct StrainScheme {
  Derivative derivative = Derivative::spectral;
  Nyquist nyquist = Nyquist::stressFree;
  double hourglass = 0;  ///< Of elements.
  int aliases = 0;       ///< Of the voxel average: how many are summed on each side of a wave, along each axis.
};

}  // namespace tomomech
