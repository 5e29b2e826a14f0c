#pragma once
#include <vector>

#include "core/progress.h"
#include "image/fibres/fibre_image.h"

namespace tomomech {

struct FibreAxis {
  /// From end to end, about a voxel apart.
  std::vector<Eigen::Vector3d> points;
  /// The ends that a face of the scan or the specimen's outline has made.
  int cutEnds = 0;
  /// Those at which it ran into another fibre or a lump, where it may go on unseen.
  int blockedEnds = 0;

  [[nodiscard]] double length() const;
  [[nodiscard]] FibrePose poseAt(Index point) const;
};

/// Follows each fibre from a seed to both its ends, by moving a cylinder of this radius along it. The cylinder keeps
/// its course where fibres touch or cross. `owners` is a volume of 32 bits for its own use. Progress is in slices,
/// twice.
std::vector<FibreAxis> traceFibres(const FibreImage& image, double radius, const std::string& scratch, Volume& owners,
                                   Progress& progress);

}  // namespace tomomech
