#include "materials/boxels/graded_cells.h"

#include <cmath>
#include <map>

#include "core/errors.h"

namespace tomomech {
namespace {

/// The material, and the stiffness, the strength, the fill and the layer in steps. Without a layer, that is −1.
using GradeKey = std::array<std::int32_t, 5>;

GradeKey keyOf(const Grade& grade, std::optional<double> layer, double steps) {
  const auto inSteps = [&](double share) { return std::max(1, static_cast<int>(std::lround(share * steps))); };
  return {grade.material, inSteps(grade.stiffness), inSteps(grade.strength), inSteps(grade.fill),
          layer ? static_cast<int>(std::lround(*layer * steps)) : -1};
}

std::optional<GradedCells> gradeInSteps(const Boxels& boxels, const Grading& grading, double steps) {
  const Extent& size = boxels.cells();
  GradedCells graded{{size, boxels.cellSpacing(), std::vector<std::uint16_t>(pointCount(size))}, {}};
  std::map<GradeKey, std::size_t> numbers;
  std::vector<GradeKey> plane(size[0] * size[1]);
  for (Index z = 0; z < size[2]; ++z) {
#pragma omp parallel for schedule(dynamic, 256)
    for (Index offset = 0; offset < std::ssize(plane); ++offset) {
      thread_local Mixture mixture;
      const Extent cell = {offset % size[0], offset / size[0], z};
      boxels.describe(cell, mixture);
      const auto [average, layer] = grading.averageOf(boxels, cell, mixture);
      plane[offset] = keyOf(average, layer, steps);
    }
    for (Index offset = 0; offset < std::ssize(plane); ++offset) {
      const auto [material, stiffness, strength, fill, layer] = plane[offset];
      if (material == kEmpty) continue;
      const auto [entry, isNew] = numbers.try_emplace(plane[offset], numbers.size() + 1);
      if (entry->second > UINT16_MAX) return std::nullopt;
      if (isNew) {
        graded.grades.push_back(grading.calibrated({material, stiffness / steps, strength / steps, fill / steps},
                                                   layer < 0 ? std::nullopt : std::optional(layer / steps)));
      }
      graded.cells.materials[z * std::ssize(plane) + offset] = static_cast<std::uint16_t>(entry->second);
    }
  }
  return graded;
}

}  // namespace

GradedCells gradeCells(const Boxels& boxels, const Grading& grading) {
  for (const double steps : {64, 16, 4}) {
    if (std::optional<GradedCells> graded = gradeInSteps(boxels, grading, steps)) return std::move(*graded);
  }
  throw InputError("The boxels hold too many different mixtures. Set both mixing rules of the grid to majority.");
}

}  // namespace tomomech
