#pragma once
#include <string>

#include "image/masks/bit_volume.h"

namespace tomomech {

/// For each voxel of a set, the distance from its centre to that of the nearest voxel beside the set; zero elsewhere.
/// The set is taken to go on beyond the faces of the volume. If it fills that, all distances are one voxel.
class DistanceMap {
 public:
  /// Writes floats to `distances.nrrd` in the folder.
  DistanceMap(const BitVolume& set, const Spacing& spacing, const std::string& folder);

  [[nodiscard]] const Volume& volume() const { return volume_; }
  [[nodiscard]] float at(Index offset) const { return volume_.values<float>()[offset]; }
  [[nodiscard]] double largest() const;
  /// The centres of the balls of this radius that fit into the set.
  [[nodiscard]] BitVolume from(double radius) const;

 private:
  Volume volume_;
};

}  // namespace tomomech
