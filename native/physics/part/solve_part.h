#pragma once
#include "materials/boxels/mixing.h"
#include "physics/part/surface_load.h"
#include "solvers/krylov/convergence.h"

namespace tomomech {

/// All that acts on a part in one load case. Lengths are in the unit of the voxels' spacing.
struct PartConditions {
  PartSurface surface;
  std::vector<Fixture> fixtures;
  std::vector<SurfaceLoad> loads;
  /// For each material, its weight per volume. Empty without gravity.
  std::vector<Eigen::Vector3d> weights;
};

/// What a fixture or a load does to the part, and how the part follows there.
struct Action {
  Eigen::Vector3d force, moment;         ///< The moment is about the centre.
  Eigen::Vector3d centre, displacement;  ///< Means over its nodes, or its area, or its weight.
  double work;                           ///< Its nodal forces times their displacements.
};

struct SolvedPart {
  SolveState state;
  std::vector<Action> fixtures, loads;  ///< Gravity is the last load.
  double largestDisplacement = 0;
  std::array<Index, kTreatments> treatments{};
  /// Two fixtures that move one node differently. Nothing is then solved.
  std::optional<std::array<int, 2>> conflict;
};

struct PartSolveSettings {
  double hourglass;
  StoppingRule stopping;
  std::string path;  ///< For the displacements of the nodes.
};

SolvedPart solvePart(const Boxels& boxels, const LinearMaterials& materials, const PartConditions& conditions,
                     const PartSolveSettings& settings, const SolveObserver& observe);

}  // namespace tomomech
