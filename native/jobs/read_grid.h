#pragma once
// Reads the grids and the linear materials that several jobs take.
#include "discretisation/spectral/strain_scheme.h"
#include "jobs/jobs.h"
#include "materials/boxels/grading.h"
#include "materials/boxels/majority.h"
#include "materials/boxels/mixing.h"

namespace tomomech {

/// A material volume with its boxels.
struct Grid {
  Volume volume;
  std::optional<Volume> blend;
  Boxels boxels;

  explicit Grid(const protocol::CellGrid& grid)
      : volume(Volume::open(grid.volume)),
        blend(openIfGiven(grid.blend)),
        boxels(volume, grid.spacing,
               {grid.cells, grid.mixing, grid.poreMixing, grid.normals == protocol::CellGridNormals::centroid,
                grid.padding, pointerTo(blend), grid.materialOfClass.value_or(std::vector<int>()),
                grid.exponent.value_or(0), grid.weakMaterials.value_or(std::vector<int>())}) {}
};

/// The boundary says how many nodes the ranks share.
inline PlainCells readPlainCells(const protocol::PlainGrid& grid, const Boundary& boundary = {}) {
  return majorityCells(Volume::open(grid.volume), grid.spacing, grid.cells, Slab(boundary.nodesOf(grid.cells)));
}

inline Grading readGrading(const protocol::Grading& given) {
  const protocol::Exponents& exponents = given.exponents;
  Grading grading{{0}, {0}, given.loaded, exponents.stiffness, exponents.strength, exponents.hardening};
  grading.stiffnesses.insert(grading.stiffnesses.end(), given.stiffnesses.begin(), given.stiffnesses.end());
  for (const auto& strength : given.strengths) grading.strengths.push_back(strength.value_or(HUGE_VAL));
  return grading;
}

inline protocol::BoxelCounts describeBoxels(const std::array<Index, kTreatments>& counts) {
  const auto of = [&](Treatment treatment) { return counts[static_cast<int>(treatment)]; };
  return {.pure = of(Treatment::pure),
          .fitted = of(Treatment::fitted),
          .thinWall = of(Treatment::thinWall),
          .layered = of(Treatment::layered),
          .noNormal = of(Treatment::noNormal),
          .manyPhases = of(Treatment::manyPhases),
          .voigt = of(Treatment::voigt),
          .majority = of(Treatment::majority),
          .softened = of(Treatment::softened)};
}

/// A modulus that overflowed is NaN, and must end the solve as not finite.
inline LinearMaterials readMaterials(int components, const decltype(protocol::LinearModel::moduli)& matrices) {
  LinearMaterials materials{components, {Moduli{}}, std::vector<Voigt>(matrices.size() + 1)};
  for (const auto& matrix : matrices) {
    Moduli& moduli = materials.moduli.emplace_back();
    for (int row = 0; row < strainCount(components); ++row) {
      for (int column = 0; column < strainCount(components); ++column)
        moduli[row][column] = matrix.at(row).at(column).value;
    }
  }
  return materials;
}

inline LinearMaterials readMaterials(const protocol::LinearModel& model) {
  LinearMaterials materials = readMaterials(model.components, model.moduli);
  for (std::size_t solid = 0; model.thermalStress && solid < model.moduli.size(); ++solid)
    materials.thermalStress[solid + 1] = model.thermalStress->at(solid);
  return materials;
}

inline StrainScheme readStrainScheme(const protocol::StrainScheme& scheme, double hourglass) {
  return {scheme.derivative, scheme.nyquist.value_or(Nyquist::stressFree), hourglass, scheme.aliases.value_or(0)};
}

}  // namespace tomomech
