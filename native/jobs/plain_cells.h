#pragma once
#include "materials/boxels/majority.h"
#include "jobs/jobs.h"

namespace tomomech {

/// From a `PlainGrid` of app/engine/crack-jobs.ts. The boundary says how many nodes the ranks share.
inline PlainCells readPlainCells(const Json& grid, const Boundary& boundary = {}) {
  return majorityCells(Volume::open(grid.at("volume")), grid.at("spacing"), grid.at("cells"),
                       Slab(boundary.nodesOf(grid.at("cells"))));
}

}  // namespace tomomech
