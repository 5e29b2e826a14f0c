#pragma once
#include "io/volume.h"

namespace tomomech {

/// Finds the hot and dead voxels: those that lie more than `step` above, or below, all but one of their six neighbours,
/// and have left no trace in them. Blur lets nothing real do that. Bright clusters of up to 2³, and lone values that
/// are not finite, count too. With an `output`, each takes the median of its neighbours there. Returns their number.
Index mendOutliers(const Volume& input, double step, Volume* output);

}  // namespace tomomech
