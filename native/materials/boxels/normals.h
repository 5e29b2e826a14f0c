#pragma once
#include <optional>

#include "core/boxel_axis.h"
#include "io/volume.h"

namespace tomomech {

using Direction = std::array<double, 3>;

/// A window of a volume of material indices. Past the volume's faces the last voxel repeats: a scan is not periodic,
/// and wrapping around would invent interfaces. All results are in physical coordinates.
struct Patch {
  const Volume& materials;
  Spacing spacing;
  Window window;
};

struct PlaneFit {
  Direction normal;
  /// The weighted centre of the interface, from the volume's first corner.
  Direction centre;
  /// False if the window holds both faces of a wall or a whole particle, through which no plane can be fitted.
  bool singleSheet;
};

/// The least-squares plane through the Laplacian of the indicator of `plus` against `minus` (Keshav, Fritzen and
/// Kabel 2023). The normal's sign is arbitrary.
PlaneFit fitPlane(const Patch& patch, int plus, int minus);

/// From the centroid of `plus` to the window's centre (Kabel, Merkert and Schneider 2015), unless they coincide.
std::optional<Direction> centroidNormal(const Patch& patch, int plus);

/// At a solid voxel that shares a face with another solid: the direction in which its own material falls off.
std::optional<Direction> interfaceNormal(const Patch& patch, const Extent& voxel);

/// The direction that all interfaces of the given materials face, if they are close to parallel: the dominant
/// eigenvector of the structure tensor of their smoothed indicators.
std::optional<Direction> layeringNormal(const Patch& patch, std::span<const int> materials);

}  // namespace tomomech
