#pragma once
#include <string>
#include <vector>

#include "core/progress.h"
#include "image/morphology/selection.h"

namespace tomomech {

struct IntrusionStep {
  double diameter;
  Index voxels;
};

/// The pores that a ball can cover when it comes from outside, for ever smaller balls (Hilpert and Miller 2001). It
/// enters through the faces of the volume and from the air around the specimen. Progress is in hundredths.
std::vector<IntrusionStep> intrude(const Selection& pores, const std::string& scratch, Progress& progress);

}  // namespace tomomech
