#pragma once
#include "image/filters/planes.h"

namespace tomomech {

/// Grows the phases from their sure voxels, gentle slopes first (Meyer 1994), and writes their positions in `levels`,
/// which are their rising grey values. A middle phase is sure only where it is flat, so the blurred edge between a dark
/// and a bright phase grows no shell of it.
void watershed(const Volume& grey, const std::vector<double>& levels, Volume& classes, Progress& progress);

}  // namespace tomomech
