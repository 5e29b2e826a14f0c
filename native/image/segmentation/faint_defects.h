#pragma once
#include "image/masks/bit_volume.h"

namespace tomomech {

/// Shares of a phase are stored as int16, in these parts of one.
constexpr float kShareScale = 4096;

/// A local maximum of a defect's share, and the chance that another scan would find it again.
struct Sighting {
  Index offset;
  double confidence;
};

struct FaintDefects {
  /// One voxel thick across a crack, and as wide as two fifths of the contrast nearby.
  BitVolume ridges;
  std::vector<Sighting> sightings;
  /// Of the smoothed share: its noise, and what a defect had to exceed where the noise is typical.
  double noise, limit;
};

/// Finds what is too thin or too small to reach half the contrast, by hysteresis on the ridges of the smoothed share.
/// Seeds lie in `deep`, and may grow one step into `clear`. `cores` are the defects known already.
FaintDefects findFaintDefects(const Volume& smoothShare, const BitVolume& cores, const BitVolume& clear,
                              const BitVolume& deep, double leastContrast);

}  // namespace tomomech
