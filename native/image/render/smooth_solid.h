#pragma once
// Places are in voxels, from the outer corner of the first.
#include <Eigen/Core>
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// Values on a grid, which are zero beyond it.
struct ShareGrid {
  Extent size;
  std::vector<float> shares;

  [[nodiscard]] float at(const Extent& voxel) const;
  [[nodiscard]] float between(const Eigen::Vector3d& place) const;
};

/// The voxels of a float volume that are not NaN, as a solid without their steps. Its surface lies at the level one
/// half.
class SmoothSolid {
 public:
  /// `cutFrom` says for each axis whether the lower half is the one to cut a corner from. Null leaves all.
  SmoothSolid(const Volume& volume, const std::array<bool, 3>* cutFrom);

  /// Where this is zero, no surface passes through the voxel.
  [[nodiscard]] float nearness(const Extent& voxel) const { return blurred_.at(voxel); }
  [[nodiscard]] float levelAt(const Eigen::Vector3d& place) const { return levels_.between(place); }
  /// Points outward.
  [[nodiscard]] Eigen::Vector3d slopeAt(const Eigen::Vector3d& place) const;
  /// Ambient occlusion: the share of the light that reaches a place from around this unit direction.
  [[nodiscard]] double opennessAt(const Eigen::Vector3d& place, const Eigen::Vector3d& outward) const;

 private:
  ShareGrid blurred_, levels_;
  /// Each has half the sides of the one before.
  std::vector<ShareGrid> coarser_;
};

}  // namespace tomomech
