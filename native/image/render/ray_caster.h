#pragma once
#include <cstdint>
#include <vector>

#include "io/volume.h"

namespace tomomech {

using ScenePoint = std::array<double, 3>;

/// An orthographic view of a float volume, in which NaN is empty space and all else is opaque.
struct Scene {
  Spacing spacing;
  ScenePoint right, up, forward;  ///< Orthonormal.
  double pixelSize;               ///< In the unit of the spacing. The volume's centre is the picture's.
  Index width, height;
  /// Leaves out the eighth of the volume nearest to the viewer, to show the inside.
  bool cutAway;
  double low, high;  ///< The values of the first and last colour.
  std::vector<std::array<std::uint8_t, 3>> colours;
};

/// Draws its smoothed surface, with ambient occlusion. Writes an RGBA picture, top row first, with a clear background.
/// Needs no display.
void castRays(const Volume& volume, const Scene& scene, const std::string& output);

}  // namespace tomomech
