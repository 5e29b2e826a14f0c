#pragma once
#include "image/fibres/tracing.h"

namespace tomomech {

/// Lengths are in the unit of the spacing.
struct Fibre {
  double length = 0, diameter = 0;
  /// The mean turn of its axis over a length, in radians, between chords of up to five diameters.
  double curvature = 0;
  int cutEnds = 0, blockedEnds = 0;
  /// From one end to the other.
  Eigen::Vector3d chord = Eigen::Vector3d::Zero();
  /// The mean of a ⊗ a along it.
  Eigen::Matrix3d tensor = Eigen::Matrix3d::Zero();
  Extent middle{};
  /// What of it lies `margin` or more within the scan. Nearer to a face, a fibre that only grazes it looks like a short
  /// one.
  double innerLength = 0;
  int innerEnds = 0;
};

Fibre measureFibre(const FibreImage& image, const FibreAxis& axis, double radius, double margin);

/// Gives each voxel of the fibres the number of the nearest axis, from 1, if that is near enough to be its own. Returns
/// how many got one.
Index labelFibres(const FibreImage& image, const std::vector<FibreAxis>& axes, double radius,
                  const std::string& scratch, Volume& numbers);

}  // namespace tomomech
