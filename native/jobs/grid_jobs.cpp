#include "image/masks/pieces.h"
#include "io/narrow_values.h"
#include "jobs/read_grid.h"
#include "materials/boxels/graded_cells.h"

namespace tomomech {

LoadPathsJob::Result run(const LoadPathsJob& job) {
  const Volume classes = Volume::open(job.classes);
  Volume materials = Volume::createIndexed(job.output, classes.size(), std::ranges::max(job.materialOfClass) + 1);
  translate(classes, job.materialOfClass, materials);
  const Pieces pieces = removeLoosePieces(materials, readBoundary(job.boundary));
  return {.spanning = pieces.spanning,
          .loose = pieces.loose,
          .looseVoxels = pieces.looseVoxels,
          .windings = pieces.windings};
}

BoxelsJob::Result run(const BoxelsJob& job) {
  const Grid grid(job.grid);
  BoxelsJob::Result mixed;
  Mixture mixture;
  Window{job.first, job.end}.forEach([&](const Extent& cell) {
    if (!isWithin(cell, grid.boxels.cells())) throw std::out_of_range("no such boxel");
    grid.boxels.describe(cell, mixture);
    if (mixture.treatment == Treatment::pure) return;
    mixed.push_back({.cell = cell, .treatment = mixture.treatment});
    if (!mixture.hasNormal()) return;
    mixed.back().normal = mixture.normal;
    mixed.back().centre = mixture.centre;
  });
  return mixed;
}

GradedCellsJob::Result run(const GradedCellsJob& job) {
  const Volume volume = Volume::open(job.grid.volume);
  const GradedCells graded =
      gradeCells({volume, job.grid.spacing, averagedOn(job.grid.cells)}, readGrading(job.grading));
  writeCells(graded.cells, job.output);
  GradedCellsJob::Result grades;
  for (const auto& [material, stiffness, strength, fill, pressure] : graded.grades) {
    grades.push_back({.material = material,
                      .stiffness = stiffness,
                      .strength = strength,
                      .fill = fill,
                      .pressure = std::isfinite(pressure) ? std::optional(pressure) : std::nullopt});
  }
  return grades;
}

}  // namespace tomomech
