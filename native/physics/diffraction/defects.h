#pragma once
#include "core/wrapped.h"
#include "io/volume.h"
#include "physics/diffraction/periodised.h"

namespace tomomech {

/// Voxels with one eigenstrain. Lengths are in voxels, and what leaves the box comes back in at the opposite face.
struct Defect {
  enum class Shape { box, ellipsoid, phase, sheet };

  Shape shape;
  Window bounds;
  Voigt strain;  ///< With engineering shear strains.
  int phase = 0;
  /// Of a sheet, which holds the voxels x of its bounds with normal · x = offset. The parts of the normal are 0 or ±1.
  Spacing normal{};
  double offset = 0;
  Spacing burgers{};
};

struct DefectSettings {
  Moduli stiffness;
  Sampling sampling;
  int aliases;
  bool patch;
  /// A centre on a slip plane gets the mean of both sides, which is no place of an atom. This moves it to one side.
  bool halfSlip;
};

/// Writes three doubles a voxel: the periodic displacement, in voxels. `slipped` gets a one in each voxel of a sheet.
/// Returns the mean eigenstrain, which is the mean strain of a free crystal.
Voigt displaceByDefects(const Volume& classes, const std::vector<Defect>& defects, const DefectSettings& settings,
                        Volume& displacements, Volume& slipped);

}  // namespace tomomech
