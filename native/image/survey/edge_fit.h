#pragma once
#include "image/filters/greys.h"
#include "image/masks/bit_volume.h"

namespace tomomech {

/// Two phases, and the standard deviation in voxels of the Gaussian that blurs the edge between them.
struct EdgeModel {
  double dark, bright, blur;
};

struct EdgeFit {
  EdgeModel model;
  /// How far the contrast was corrected for the fit's own bias, and the residual, both as shares of the contrast.
  double correction, residual;
};

/// Finds the levels that thin walls and small pores would have without blur. The cubes around `centres` are sharpened,
/// upsampled, thresholded and blurred again, and the threshold, the blur and both levels are fitted to the scan by
/// least squares. The fit is then repeated on its own result with the residual for noise, which shows its bias. Voxels
/// near a third phase, or near the edge of `within`, have no weight. `noise` is a standard deviation.
EdgeFit fitEdges(const Greys& greys, const std::vector<Extent>& centres, const EdgeModel& start, double noise,
                 const BitVolume* within);

/// For a bright phase that is clipped at `start.bright`: the level at which the grey values that are left give its true
/// volume. That volume is fitted to the unclipped foot of its edges, with the blur that is known. The level stays under
/// twice the clipped contrast, or no voxel would reach halfway.
double fitClippedLevel(const Greys& greys, const std::vector<Extent>& centres, const EdgeModel& start);

}  // namespace tomomech
