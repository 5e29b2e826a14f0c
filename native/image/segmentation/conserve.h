#pragma once
#include "image/masks/bit_volume.h"

namespace tomomech {

/// One phase within another. Shares are int16, in parts of `kShareScale`.
struct Neighbourhoods {
  int feature, background;
  const Volume& share;
  /// The same with as little noise as a threshold needs.
  const Volume& steadyShare;
  /// The voxels whose grey values tell of these two phases alone.
  const BitVolume& clear;
  /// Those that the feature's blur reaches, those that may become the feature, those that must, and those so deep in it
  /// that they count in full.
  const BitVolume &zone, &candidates, &required, &full;
  double sharpening;
  /// Whether the feature is a set of separate defects.
  bool isSparse;
};

/// Blur moves grey values about, but keeps their sum. So each connected neighbourhood is given the threshold, and then
/// the partial volumes, at which the feature has the volume that the sum shows. A shell around it gives the local zero.
void conserveVolumes(const Neighbourhoods& near, Volume& classes, Volume& blend);

}  // namespace tomomech
