#pragma once
#include <optional>
#include <vector>

#include "io/volume.h"

namespace tomomech {

struct Beam {
  /// The turns of the phase for each unit of displacement: the reflection G.
  Spacing reflection;
  /// Turns from one voxel to the next that are taken out, since a mean strain only moves the peak.
  Spacing drift;
  std::vector<bool> diffracts;  ///< For each class.
  /// The bins of the line profile that a wave advances for each of its periods along the axes.
  Spacing bins;
  /// Of the picture. Without it, they are the most that leave nine tenths of it blank, so that the peak can be seen.
  std::optional<double> decades;
};

struct Peak {
  /// The intensity on the planes across G, with the reflection itself in the middle. Its sum is the share of the voxels
  /// that diffract.
  std::vector<double> profile;
  /// The mean wave, in periods along each axis. It is taken around the circle, so tails that fold back do not move it.
  Spacing centre{};
  /// The share of neighbouring voxels whose phases differ by over half a turn, away from slip planes.
  double undersampled = 0;
  double decades = 0;  ///< Of the picture.
};

/// Kinematic diffraction of a coherent beam: I = |FT exp(−2πi G·u)|², with the transform divided by the number of
/// voxels. The displacements are three floats or doubles a voxel. The picture gets floats: the decades above the
/// floor, or NaN below it, with the reflection at the voxel size / 2.
Peak diffract(const Volume& displacements, const Volume& classes, const Volume* slipped, const Beam& beam,
              Volume& picture);

}  // namespace tomomech
