#pragma once
#include <optional>

#include "core/window.h"
#include "image/filters/greys.h"
#include "image/masks/components.h"

namespace tomomech {

// Reconstruction programs write one constant where they have no measurement: outside their circle, and in slices at the
// ends. It differs from air that was clipped to black by its sharp edge, which no blur has crossed.

struct Padding {
  double value;  ///< NaN stands for whatever is not finite.
  double share;  ///< Of the scan.
  /// Nine in ten of the measured voxels along its edge are no brighter than this.
  double beside;
};

std::optional<Padding> findPadding(const Greys& greys);

/// The stretch of a row between the padding at its ends. It is empty where the whole row is padding.
Run measuredRun(const Greys& greys, Index row, double padding);

/// All but the blank layers at the six faces.
Window findMeasuredBox(const Greys& greys);

/// Gives the padding the value `fill`.
void fillPadding(const Volume& input, double padding, double fill, Volume& output);

/// Which voxels hold a measurement.
class Measured {
 public:
  Measured(const Greys& greys, const std::optional<double>& padding);

  /// Whether all voxels within `reach` do.
  [[nodiscard]] bool holds(const Extent& voxel, Index reach) const;

 private:
  Extent size_;
  std::vector<Run> runs_;
};

}  // namespace tomomech
