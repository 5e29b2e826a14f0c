#include "image/particles/intrusion.h"

#include "image/masks/connected_sets.h"
#include "image/morphology/distance_map.h"
#include "image/morphology/nearest.h"

namespace tomomech {
namespace {

/// From one ball's diameter to the next.
constexpr double kIntrusionRatio = 1.12;

/// A single slice has no faces across it.
BitVolume entrancesOf(const Selection& pores) {
  const Extent& size = pores.size();
  BitVolume entrances = BitVolume::where(size, [&](Index offset) { return pores.isOutside(offset); });
  for (int side = 0; side < 6; ++side) {
    if (size[side / 2] == 1) continue;
    faceOf(size, side).forEach([&](const Extent& voxel) { entrances.set(voxel[1] + size[1] * voxel[2], voxel[0]); });
  }
  return entrances;
}

Index countCovered(const Selection& pores, const BitVolume& centres, double radius, const std::string& scratch) {
  const Extent& size = pores.size();
  const NearestVoxels nearest(centres, pores.spacing(), scratch + "/nearest.nrrd");
  if (!nearest.any()) return 0;
  std::vector<Index> ofSlice(size[2]);
  forEachInParallel(size, [&](const Extent& voxel, Index offset) {
    if (pores.holds(offset) && nearest.squaredDistanceAt(voxel) < 0.9999 * radius * radius) ++ofSlice[voxel[2]];
  });
  return std::accumulate(ofSlice.begin(), ofSlice.end(), Index{0});
}

}  // namespace

std::vector<IntrusionStep> intrude(const Selection& pores, const std::string& scratch, Progress& progress) {
  const Extent& size = pores.size();
  const BitVolume open =
      BitVolume::where(size, [&](Index offset) { return pores.holds(offset) || pores.isOutside(offset); });
  const DistanceMap distances(open, pores.spacing(), scratch);
  const BitVolume entrances = entrancesOf(pores);
  const double voxel = std::ranges::min(pores.spacing());
  float widest = 0;
  for (Index offset = 0; offset < pointCount(size); ++offset)
    widest = std::max(widest, pores.holds(offset) ? distances.at(offset) : 0);
  const int count = 2 + static_cast<int>(std::log(std::max(1.0, widest / voxel)) / std::log(kIntrusionRatio));
  std::vector<IntrusionStep> steps;
  for (int step = count - 1; step >= 0; --step) {
    const double radius = voxel * std::pow(kIntrusionRatio, step);
    // The smallest balls are single voxels, which cannot slip through between two edges.
    const BitVolume centres = ConnectedSets(distances.from(radius), step > 0).touching(entrances);
    const Index before = steps.empty() ? 0 : steps.back().voxels;
    steps.push_back({2 * radius, std::max(before, countCovered(pores, centres, radius, scratch))});
    progress.advance(100 / count);
  }
  return steps;
}

}  // namespace tomomech
