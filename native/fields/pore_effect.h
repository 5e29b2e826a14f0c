#pragma once
#include <cmath>

#include "fields/linear_field.h"

namespace tomomech {

struct PoreEffect {
  /// The largest principal stress in the material on the pore's wall, averaged over a ball. NaN without such material.
  double wallStress = NAN;
  /// Over the pore's voxels, the sum of the strain that the matrix alone would not show under their stress.
  double extraStrain = NAN;
};

struct EffectSettings {
  Extent from;  ///< Where the field's box starts in the volume of pore numbers.
  std::size_t pores;
  int axis;          ///< Of the strain.
  Voigt compliance;  ///< The matrix's row for that strain.
  double length;     ///< The ball's diameter.
  std::string scratch;
};

/// Pores outside the field's box keep NaN.
std::vector<PoreEffect> measureEffects(const LinearField& field, const Volume& numbers, const EffectSettings& settings);

}  // namespace tomomech
