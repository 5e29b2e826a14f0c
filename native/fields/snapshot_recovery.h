#pragma once
#include "fields/linear_field.h"
#include "solvers/nonlinear/snapshot.h"

namespace tomomech {

/// Gives a cell the values of a snapshot. At finite strain they are Cauchy's stress and Green's strain.
LinearField::Recovery readSnapshot(const SnapshotFiles& files);

}  // namespace tomomech
