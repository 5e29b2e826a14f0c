#include "jobs/plain_cells.h"
#include "jobs/solved_field.h"
#include "physics/local_load/response.h"

namespace tomomech {
namespace {

CellModel modelOf(const PlainCells& cells, const LinearMaterials& materials) {
  CellModel model{cells.size,
                  cells.size,
                  cells.relativeSpacing(),
                  {cells.materials.begin(), cells.materials.end()},
                  materials.moduli,
                  materials.thermalStress};
  for (const std::uint32_t law : model.laws)
    addScaled(model.mean, 1 / static_cast<double>(cells.count()), model.moduli[law]);
  return model;
}

}  // namespace

Json localLoadJob(const Json& job) {
  const PlainCells cells = readPlainCells(job.at("grid"));
  const CellModel model = modelOf(cells, readMaterials({{"components", 3}, {"moduli", job.at("moduli")}}));
  const std::unique_ptr<ForceSolver> solver =
      job.at("scheme") == "hex8"
          ? makeElementForceSolver(model)
          : makeSpectralForceSolver(model,
                                    readChoice<ForceMethod>(job.at("solver"), {"basic", "strains", "displacements"}));
  const StoppingRule rule{job.at("tolerance").get<double>(), 0, 0, job.at("maxIterations")};
  const Json& given = job.at("load");
  const BodyLoad load{readChoice<BodyLoad::Shape>(given.at("shape"), {"dipole", "compact", "sine"}),
                      given.at("radius").get<double>() / cells.shortestEdge(), given.at("moment"), given.at("normal")};
  ShiftAverage average(job.at("output"), job.at("window"), job.at("phases"));
  Json result = {{"iterations", Json::array()}};
  for (const Extent centre : job.at("centres")) {
    const std::vector<CellForce> forces = balancedForces(load, centre, cells);
    const SolveState state = solver->solve(forces, rule);
    result["iterations"].push_back(state.iteration);
    result["residual"] = state.residual;
    result["converged"] = state.status == SolveStatus::converged;
    if (state.status != SolveStatus::converged) return result;
    const Response response{cells, model, *solver, forces, centre};
    if (job.contains("maps") && !result.contains("decay")) {
      const Decay decay = measureDecay(response, job.at("maps"));
      result["decay"] = {{"squares", decay.squares}, {"counts", decay.counts}, {"peak", decay.peak}};
    }
    average.add(response);
    emitFraction(static_cast<double>(result["iterations"].size()) / static_cast<double>(job.at("centres").size()));
  }
  average.finish();
  return result;
}

Json kernelSumsJob(const Json& job) {
  std::vector<Bond> bonds;
  for (const Json& bond : job.at("bonds"))
    bonds.push_back({bond.at("offset"), bond.at("direction"), bond.at("weights")});
  return kernelProducts(Volume::open(job.at("average")), bonds, job.at("periodic"), job.at("stride"));
}

}  // namespace tomomech
