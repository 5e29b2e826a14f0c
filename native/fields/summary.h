#pragma once
#include <limits>
#include <vector>

#include "fields/linear_field.h"

namespace tomomech {

struct HotSpot {
  Extent voxel{};
  int material = kEmpty;
  double value = 0;
};

struct MaterialSummary {
  double volume = 0;         ///< In cells.
  Voigt strain{}, stress{};  ///< Means; engineering shear strains.
  double peak = 0;           ///< The quantity's largest magnitude.
};

/// A quantity over all load-bearing voxels.
struct FieldSummary {
  double minimum = 0, maximum = 0, mean = 0;
  std::vector<double> quantiles;  ///< Good to 0.1 % of their value.
  std::vector<MaterialSummary> materials;
  std::vector<HotSpot> hotSpots;  ///< By falling magnitude, and apart from each other.
};

FieldSummary summarise(const LinearField& field, const Quantity& quantity, const std::vector<double>& probabilities,
                       std::size_t hotSpotCount);

}  // namespace tomomech
