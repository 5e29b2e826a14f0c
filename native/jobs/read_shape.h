#pragma once
#include "jobs/jobs.h"

namespace tomomech {

/// The voxels of a `Shape` of app/engine/region-jobs.ts. Only a piece needs the `classes`.
BitVolume readShape(const Json& shape, const Extent& size, const Volume* classes);

}  // namespace tomomech
