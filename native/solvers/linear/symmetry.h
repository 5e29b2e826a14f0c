#pragma once
#include <string>

#include "io/volume.h"
#include "materials/boxels/cell_model.h"

namespace tomomech {

// Most designed cells look the same after a third of a turn about their diagonal, which takes x to y, y to z and z to
// x. The solution of one load case then gives those of two more.

/// Where that turn takes a Voigt entry.
constexpr int permutedEntry(int entry) { return entry / 3 * 3 + (entry + 1) % 3; }

/// Whether the turn leaves the moduli of every cell as they are, but for rounding.
bool hasCyclicSymmetry(const CellModel& model);

/// Writes the turned copy of a cube of floats. Three channels are a vector.
Volume savePermuted(const Volume& field, const std::string& path);

}  // namespace tomomech
