#pragma once
#include <memory>

#include "solvers/krylov/conjugate_gradient.h"
#include "solvers/preconditioners/networks.h"

namespace tomomech {

/// One W-cycle of aggregation multigrid for a network, with Jacobi smoothing. An aggregate is a connected set of nodes
/// within a block of 2³ places, so no coarse level joins channels that only pass each other. The cycle is linear,
/// symmetric and positive, as MINRES needs. The network must outlive it, unchanged.
std::unique_ptr<Preconditioner<Quads>> aggregationMultigrid(const VoxelNetwork& network);

}  // namespace tomomech
