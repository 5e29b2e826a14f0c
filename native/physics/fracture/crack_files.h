#pragma once
#include <string>

#include "materials/boxels/majority.h"
#include "physics/fracture/crack_model.h"

namespace tomomech {

// All ranks write these together.

/// The damage and the largest principal stress of each cell, as floats. They are NaN in empty space.
void writeCrackFields(const CrackModel& model, const PlainCells& cells, const std::string& damagePath,
                      const std::string& stressPath);

/// The step in which each cell broke, and a row of floats for each facet, if there are any. Returns their number.
Index writeCrack(const CrackModel& model, const PlainCells& cells, const BreakSteps& steps,
                 const std::string& brokenPath, const std::string& facetsPath);

}  // namespace tomomech
