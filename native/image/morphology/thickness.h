#pragma once
#include "core/progress.h"
#include "image/morphology/selection.h"

namespace tomomech {

/// Writes floats: for each selected voxel, the diameter of the largest ball within the selection that covers it
/// (Hildebrand and Rüegsegger 1997), and NaN elsewhere. The structure is taken to go on beyond the scan's faces.
/// Returns false, and writes nothing, if the selection fills the scan. Advances `progress` once for each slice.
bool measureThickness(const Selection& selection, const std::string& scratch, const std::string& output,
                      Progress& progress);

}  // namespace tomomech
