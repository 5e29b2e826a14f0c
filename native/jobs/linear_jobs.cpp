#include <chrono>
#include <cmath>

#include "fields/summary.h"
#include "image/masks/pieces.h"
#include "jobs/jobs.h"
#include "jobs/read_scheme.h"
#include "jobs/solved_field.h"
#include "solvers/linear/homogenise.h"

namespace tomomech {
namespace {

constexpr std::array<const char*, 5> kStatusNames = {"running", "converged", "iteration-limit", "stalled",
                                                     "not-finite"};

Quantity readQuantity(const Json& json, std::size_t materials) {
  Quantity quantity{readChoice<FieldSource>(json.at("source"), {"stress", "strain", "displacement", "plastic-strain"}),
                    readChoice<FieldMeasure>(
                        json.at("measure"), {"component", "magnitude", "von-mises", "largest-principal",
                                             "smallest-principal", "normal-traction", "shear-traction", "triaxiality"}),
                    json.value("component", 0), std::vector<double>(materials, 1)};
  for (std::size_t material = 1; material < materials && json.contains("scales"); ++material) {
    quantity.scales[material] = json.at("scales").at(material - 1);
  }
  return quantity;
}

std::vector<UnitLoad> readLoads(const Json& json) {
  std::vector<UnitLoad> loads;
  for (const Json& load : json) loads.push_back({load.at("strain"), load.at("path"), load.value("start", "")});
  return loads;
}

Method readMethod(const Json& job) {
  Method method;
  if (job.contains("strains")) method.strains = readStrainScheme(job);
  if (!job.contains("method")) return method;
  const Json& json = job.at("method");
  method.equation =
      readChoice<Equation>(json.at("equation"), {"energy", "defect", "two-field", "polarisation", "filled-pores"});
  method.steps = readChoice<StepRule>(json.at("steps"), {"fixed", "optimal", "conjugate", "minimal-residual"});
  method.reference =
      readChoice<ReferenceRule>(json.at("reference"), {"mean", "middle", "stiffest", "geometric", "identity"});
  for (const unsigned entry : job.value("stressFree", std::vector<unsigned>())) method.stressFree |= 1U << entry;
  return method;
}

Json describe(const Readings& readings, double seconds) {
  return {{"seconds", seconds},
          {"modulus", readings.modulus},
          {"lowerBound", readings.lowerBound},
          {"equilibrium", readings.equilibrium},
          {"compatibility", readings.compatibility},
          {"materialLaw", readings.materialLaw},
          {"change", readings.change}};
}

Json describe(const SolveState& state) {
  return {{"status", kStatusNames[static_cast<int>(state.status)]},
          {"iteration", state.iteration},
          {"residual", state.residual},
          {"error", state.error}};
}

/// The ranks send their runs of filled cells to the first, which alone has the answer.
Pieces piecesOf(const CellModel& model, const Boundary& boundary) {
  Runs filled = findRuns(Slab(model.size).partOf(model.cells), [&](Index cell) {
    const Index row = cell / model.cells[0];
    return model.laws[offsetOf(model.size, cell % model.cells[0], row % model.cells[1], row / model.cells[1])] !=
           kEmpty;
  });
  const Index before = ranks::placeOf(std::ssize(filled.runs)).first;
  for (Index& start : filled.starts) start += before;
  if (ranks::own() + 1 < ranks::count()) filled.starts.pop_back();
  const Runs all{ranks::collected(std::move(filled.runs)), ranks::collected(std::move(filled.starts))};
  return ranks::own() == 0 ? findPieces(all, model.cells, boundary) : Pieces{};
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
    if (mixture.hasNormal()) mixed.back().update({{"normal", mixture.normal}, {"centre", mixture.centre}});
  });
  return mixed;
}

Json homogeniseJob(const Json& job) {
  const Grid grid(job.at("model").at("grid"));
  const LinearMaterials materials = readMaterials(job.at("model"));
  const Boundary boundary = readBoundary(job);
  const CellModel model = buildCellModel(grid.boxels, materials, boundary);
  HomogenisationSettings settings{
      materials.components,
      {model.spacing, boundary, job.at("hourglass"), job.value("faceFlux", false)},
      job.at("precision") == "double",
      {std::nullopt, job.at("accuracy"), job.at("negligibleEnergy"), job.at("maxIterations")},
      readLoads(job.at("loads")),
      readLoads(job.value("known", Json::array())),
      readMethod(job)};
  if (job.contains("tolerance")) settings.stopping.tolerance = job.at("tolerance").get<double>();

  const bool traced = job.value("trace", false);
  using Clock = std::chrono::steady_clock;
  Clock::time_point resumed = Clock::now();
  std::chrono::duration<double> solving{};
  const auto observe = [&](std::size_t load, const SolveState& state, const std::function<Readings()>& read) {
    solving += Clock::now() - resumed;
    Json event = describe(state);
    event["load"] = load;
    if (traced) event["trace"] = describe(read(), solving.count());
    emit({{"event", event}});
    resumed = Clock::now();
  };
  const Homogenisation solved = homogenise(model, settings, observe);

  Json result = {{"moduli", solved.moduli},
                 {"thermalStress", solved.thermalStress},
                 {"cyclic", solved.cyclic},
                 {"loads", Json::array()}};
  for (const SolvedLoad& load : solved.loads) {
    result["loads"].push_back(describe(load.state));
    result["loads"].back()["seconds"] = load.seconds;
    if (settings.method.stressFree != 0) result["loads"].back()["meanStrain"] = load.meanStrain;
  }
  if (model.cells != grid.volume.size()) {
    const Pieces pieces = piecesOf(model, boundary);
    result["pieces"] = {{"spanning", pieces.spanning}, {"windings", pieces.windings}};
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
