#pragma once
#include "physics/flow/pore_space.h"
#include "solvers/krylov/convergence.h"

namespace tomomech {

/// For a fluid of unit viscosity. Lengths are in the unit of the box's spacing, which should be near one.
struct StokesFlow {
  /// The pressure is what it differs by from the mean gradient.
  Quads values;
  /// The mean velocity over the whole box, which is one column of the permeability.
  Spacing meanVelocity{};
  /// The mean speed over the mean velocity along the axis.
  double tortuosity = 0;
  SolveState state;
};

/// Stokes flow that sticks to the voxels' faces, by MINRES. `tolerance` is the residual in the preconditioner's norm,
/// over the root of the dissipation. The velocity along the axis then has about the square of that error.
///
/// The preconditioner takes one multigrid cycle for each velocity. For the pressure it adds the two limits: viscosity
/// alone, which holds within a pore, and Darcy's law with the local width of the pores, which holds between them.
StokesFlow solveStokes(const PoreSpace& pores, double tolerance, int iterationLimit, const SolveObserver& observe);

}  // namespace tomomech
