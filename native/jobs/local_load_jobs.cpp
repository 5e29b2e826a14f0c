#include "core/progress.h"
#include "jobs/read_grid.h"
#include "physics/local_load/response.h"

namespace tomomech {

LocalLoadJob::Result run(const LocalLoadJob& job) {
  const PlainCells cells = readPlainCells(job.grid);
  const CellModel model = plainCellModel(cells, readMaterials(3, job.moduli));
  const std::unique_ptr<ForceSolver> solver = job.scheme == protocol::LocalLoadScheme::hex8
                                                  ? makeElementForceSolver(model)
                                                  : makeSpectralForceSolver(model, job.solver);
  const StoppingRule rule{job.tolerance, 0, 0, job.maxIterations};
  const BodyLoad load{job.load.shape, job.load.radius / cells.shortestEdge(), job.load.moment, job.load.normal};
  ShiftAverage average(job.output, job.window, job.phases);
  Progress progress(std::ssize(job.centres), advanceOf(job));
  LocalLoadJob::Result result{};
  for (const Extent& centre : job.centres) {
    const std::vector<CellForce> forces = balancedForces(load, centre, cells);
    const SolveState state = solver->solve(forces, rule);
    result.iterations.push_back(state.iteration);
    result.residual = state.residual;
    result.converged = state.status == SolveStatus::converged;
    if (!result.converged) return result;
    const Response response{cells, model, *solver, forces, centre};
    if (job.maps && !result.decay) {
      const Decay decay = measureDecay(response, *job.maps);
      result.decay = {.squares = decay.squares, .counts = decay.counts, .peak = decay.peak};
    }
    average.add(response);
    progress.advance();
  }
  average.finish();
  return result;
}

KernelSumsJob::Result run(const KernelSumsJob& job) {
  std::vector<Bond> bonds;
  bonds.reserve(job.bonds.size());
  for (const protocol::Bond& bond : job.bonds) bonds.push_back({bond.offset, bond.direction, bond.weights});
  return kernelProducts(Volume::open(job.average), bonds, job.periodic, job.stride);
}

}  // namespace tomomech
