#pragma once
#include "jobs/jobs.h"

namespace tomomech {

/// Only pieces and classes need `classes`.
BitVolume readShape(const protocol::VoxelSet& shape, const Extent& size, const Volume* classes);

}  // namespace tomomech
