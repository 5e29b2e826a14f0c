#pragma once
#include "solvers/linear/homogenise.h"

namespace tomomech {

/// As `homogenise`, where the unknown is the strain: periodic, in double precision, and from a zero start. The strain
/// need not follow from nodal values, so each stored node is followed by the strains of its cell's modes.
Homogenisation homogeniseStrains(const CellModel& model, const HomogenisationSettings& settings,
                                 const StrainScheme& scheme, const LoadObserver& observe);

}  // namespace tomomech
