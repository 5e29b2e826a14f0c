#include "image/morphology/distance_map.h"

#include "core/window.h"
#include "image/morphology/nearest.h"

namespace tomomech {

DistanceMap::DistanceMap(const BitVolume& set, const Spacing& spacing, const std::string& folder)
    : volume_(Volume::create(folder + "/distances.nrrd", set.size(), VoxelType::float32)) {
  const NearestVoxels nearest(~set, spacing, folder + "/nearest.nrrd");
  const bool isBounded = nearest.any();
  forEachInParallel(set.size(), [&](const Extent& voxel, Index offset) {
    volume_.writable<float>()[offset] =
        static_cast<float>(isBounded ? std::sqrt(nearest.squaredDistanceAt(voxel)) : spacing[0]);
  });
}

double DistanceMap::largest() const {
  return *std::max_element(volume_.values<float>(), volume_.values<float>() + pointCount(volume_.size()));
}

BitVolume DistanceMap::from(double radius) const {
  // A radius of whole voxels must not miss them by rounding.
  return BitVolume::where(volume_.size(), [&](Index offset) { return at(offset) >= 0.99999 * radius; });
}

}  // namespace tomomech
