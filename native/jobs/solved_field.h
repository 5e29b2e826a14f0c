#pragma once
// Reads the models and solved fields that several jobs take.
#include <cmath>

#include "fields/linear_field.h"
#include "jobs/jobs.h"
#include "solvers/nonlinear/snapshot.h"

namespace tomomech {

inline constexpr std::array<const char*, kTreatments> kTreatmentNames = {
    "pure", "fitted", "thinWall", "layered", "noNormal", "manyPhases", "voigt", "majority", "softened"};

inline MixingRule readRule(const Json& rule) {
  return readChoice<MixingRule>(rule, {"laminate", "voigt", "majority", "calibrated", "power"});
}

/// A material volume with its boxels.
struct Grid {
  Volume volume;
  std::optional<Volume> blend;
  Boxels boxels;

  explicit Grid(const Json& grid)
      : volume(Volume::open(grid.at("volume"))),
        blend(grid.contains("blend") ? std::optional(Volume::open(grid.at("blend"))) : std::nullopt),
        boxels(volume, grid.at("spacing"),
               {grid.at("cells"), readRule(grid.at("mixing")), readRule(grid.at("poreMixing")),
                grid.at("normals") == "centroid", grid.at("padding"), blend ? &*blend : nullptr,
                grid.value("materialOfClass", std::vector<int>()), grid.value("exponent", 0.0),
                grid.value("weakMaterials", std::vector<int>())}) {}
};

inline LinearMaterials readMaterials(const Json& model) {
  LinearMaterials materials{model.at("components"), {Moduli{}}, {Voigt{}}};
  for (const Json& matrix : model.at("moduli")) {
    Moduli& moduli = materials.moduli.emplace_back();
    for (int row = 0; row < strainCount(materials.components); ++row) {
      for (int column = 0; column < strainCount(materials.components); ++column) {
        // JSON has no infinity: a modulus that overflowed arrives as null, and must end the solve as not finite.
        const Json& entry = matrix.at(row).at(column);
        moduli[row][column] = entry.is_null() ? NAN : entry.get<double>();
      }
    }
  }
  for (const Json& stress : model.value("thermalStress", Json::array())) materials.thermalStress.push_back(stress);
  materials.thermalStress.resize(materials.moduli.size());
  return materials;
}

inline std::vector<LinearField::Term> readTerms(const Json& field) {
  std::vector<LinearField::Term> terms;
  if (field.contains("snapshot")) terms.push_back({Volume::open(field.at("snapshot").at("displacements")), 1});
  for (const Json& load : field.at("loads")) {
    const int strain = load.at("strain");
    const double weight =
        strain == kThermalLoad ? field.value("warming", 0.0) : field.at("meanStrain").at(strain).get<double>();
    if (weight != 0) terms.push_back({Volume::open(load.at("path")), weight});
  }
  return terms;
}

struct SolvedField {
  Grid grid;
  LinearMaterials materials;
  LinearField field;

  explicit SolvedField(const Json& json)
      : grid(json.at("model").at("grid")),
        materials(readMaterials(json.at("model"))),
        field(grid.boxels, materials, readTerms(json), json.at("meanStrain"), json.value("warming", 0.0)) {
    if (!json.contains("snapshot")) return;
    const Json& files = json.at("snapshot");
    field.recoverWith(readSnapshot({files.at("index"), files.at("records"), "", files.at("finite")}),
                      files.at("finite"));
  }
};

}  // namespace tomomech
