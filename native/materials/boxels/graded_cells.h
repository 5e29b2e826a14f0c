#pragma once
#include "materials/boxels/grading.h"
#include "materials/boxels/majority.h"

namespace tomomech {

/// Boxels for the solvers that take one material in a cell. Each grade that occurs is a material of its own, whose
/// properties the caller derives. Grades are rounded to 1/64, or more coarsely where there would be too many.
struct GradedCells {
  PlainCells cells;
  std::vector<Grade> grades;  ///< Material i + 1 has grade i.
};

GradedCells gradeCells(const Boxels& boxels, const Grading& grading);

}  // namespace tomomech
