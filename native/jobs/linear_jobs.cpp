#include <cmath>

#include "fields/summary.h"
#include "jobs/jobs.h"
#include "solvers/homogenise.h"

namespace tomomech {
namespace {

constexpr std::array<const char*, kTreatments> kTreatmentNames = {"pure",     "fitted",     "thinWall", "layered",
                                                                  "noNormal", "manyPhases", "voigt",    "majority"};
constexpr std::array<const char*, 5> kStatusNames = {"running", "converged", "iteration-limit", "stalled",
                                                     "not-finite"};

MixingRule readRule(const Json& rule) { return readChoice<MixingRule>(rule, {"laminate", "voigt", "majority"}); }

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
                grid.value("materialOfClass", std::vector<int>())}) {}
};

LinearMaterials readMaterials(const Json& model) {
  LinearMaterials materials{model.at("components"), {Moduli{}}};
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
  return materials;
}

std::vector<LinearField::Term> readTerms(const Json& field) {
  std::vector<LinearField::Term> terms;
  for (const Json& load : field.at("loads")) {
    const double weight = field.at("meanStrain").at(load.at("strain").get<int>());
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
        field(grid.boxels, materials, readTerms(json), json.at("meanStrain")) {}
};

Quantity readQuantity(const Json& json, std::size_t materials) {
  Quantity quantity{readChoice<FieldSource>(json.at("source"), {"stress", "strain", "displacement"}),
                    readChoice<FieldMeasure>(json.at("measure"), {"component", "magnitude", "von-mises",
                                                                  "largest-principal", "smallest-principal"}),
                    json.value("component", 0), std::vector<double>(materials, 1)};
  for (std::size_t material = 1; material < materials && json.contains("scales"); ++material) {
    quantity.scales[material] = json.at("scales").at(material - 1);
  }
  return quantity;
}

Json describe(const SolveState& state) {
  return {{"status", kStatusNames[static_cast<int>(state.status)]},
          {"iteration", state.iteration},
          {"residual", state.residual},
          {"error", state.error}};
}

}  // namespace

Json boxelsJob(const Json& job) {
  const Grid grid(job.at("grid"));
  const Window cells{job.at("first"), job.at("end")};
  Json mixed = Json::array();
  Mixture mixture;
  cells.forEach([&](const Extent& cell) {
    if (!fitsIn({cell, {1, 1, 1}, {1, 1, 1}}, grid.boxels.cells())) throw std::out_of_range("no such boxel");
    grid.boxels.describe(cell, mixture);
    if (mixture.treatment == Treatment::pure) return;
    mixed.push_back({{"cell", cell}, {"treatment", kTreatmentNames[static_cast<int>(mixture.treatment)]}});
    if (mixture.isLaminate()) mixed.back().update({{"normal", mixture.normal}, {"centre", mixture.centre}});
  });
  return mixed;
}

Json homogeniseJob(const Json& job) {
  const Grid grid(job.at("model").at("grid"));
  const LinearMaterials materials = readMaterials(job.at("model"));
  const CellModel model = buildCellModel(grid.boxels, materials);
  HomogenisationSettings settings{
      materials.components,
      job.at("hourglass"),
      job.at("precision") == "double",
      {std::nullopt, job.at("accuracy"), job.at("negligibleEnergy"), job.at("maxIterations")},
      {}};
  if (job.contains("tolerance")) settings.stopping.tolerance = job.at("tolerance").get<double>();
  for (const Json& load : job.at("loads")) settings.loads.push_back({load.at("strain"), load.at("path")});

  const Homogenisation solved = homogenise(model, settings, [](std::size_t load, const SolveState& state) {
    Json event = describe(state);
    event["load"] = load;
    emit({{"event", event}});
  });

  Json result = {{"moduli", solved.moduli}, {"loads", Json::array()}};
  for (const SolvedLoad& load : solved.loads) {
    result["loads"].push_back(describe(load.state));
    result["loads"].back()["seconds"] = load.seconds;
  }
  for (int treatment = 0; treatment < kTreatments; ++treatment) {
    result["boxels"][kTreatmentNames[treatment]] = model.treatments[treatment];
  }
  return result;
}

Json fieldSampleJob(const Json& job) {
  const SolvedField solved(job.at("field"));
  const Region region = readRegion(job.at("region"));
  const bool vectors = !job.contains("quantity");
  const Quantity quantity = vectors ? Quantity{} : readQuantity(job.at("quantity"), solved.field.materialCount());
  Volume output = Volume::create(job.at("output"), region.size, VoxelType::float32, vectors ? 3 : 1);
  solved.field.visit(region, [&](const CellState& state, const Window& samples) {
    samples.forEach([&](const Extent& sample) {
      Extent voxel{};
      for (int axis = 0; axis < 3; ++axis) voxel[axis] = region.from[axis] + sample[axis] * region.step[axis];
      float* values =
          output.writable<float>() + output.channels() * offsetOf(region.size, sample[0], sample[1], sample[2]);
      if (vectors) {
        for (const double component : solved.field.displacement(state, voxel))
          *values++ = static_cast<float>(component);
      } else {
        *values = static_cast<float>(solved.field.value(quantity, state, voxel));
      }
    });
  });
  return Json::object();
}

Json fieldSummaryJob(const Json& job) {
  const SolvedField solved(job.at("field"));
  const FieldSummary summary = summarise(solved.field, readQuantity(job.at("quantity"), solved.field.materialCount()),
                                         job.at("probabilities"), job.at("hotSpots"));
  Json result = {{"min", summary.minimum},         {"max", summary.maximum},     {"mean", summary.mean},
                 {"quantiles", summary.quantiles}, {"materials", Json::array()}, {"hotSpots", Json::array()}};
  for (const MaterialSummary& material : std::span(summary.materials).subspan(1)) {
    result["materials"].push_back({{"cells", material.volume},
                                   {"strain", material.strain},
                                   {"stress", material.stress},
                                   {"peak", material.peak}});
  }
  for (const HotSpot& spot : summary.hotSpots) {
    result["hotSpots"].push_back({{"voxel", spot.voxel}, {"material", spot.material}, {"value", spot.value}});
  }
  return result;
}

}  // namespace tomomech
