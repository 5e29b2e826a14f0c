#include "jobs/read_grid.h"
#include "physics/limit_load/limit_load.h"
#include "physics/limit_load/minimum_cut.h"

namespace tomomech {
namespace {

Resistance readResistance(const protocol::Resistance& given) { return {given.along, given.across, given.axis}; }

/// Reports about a hundred iterations of each tenfold.
template <class Job>
SolveObserver reporter(const Job& job, std::size_t load) {
  return [&job, load](const SolveState& state) {
    if (state.iteration % (1 + state.iteration / 50) != 0) return;
    emit(job, {.load = static_cast<int>(load),
               .iteration = state.iteration,
               .residual = state.residual,
               .error = state.error});
  };
}

}  // namespace

MinimumCutJob::Result run(const MinimumCutJob& job) {
  const PlainCells cells = readPlainCells(job.grid);
  std::vector<Resistance> resistances(1);
  for (const protocol::Resistance& resistance : job.resistances) resistances.push_back(readResistance(resistance));
  MinimumCut cut(cells, std::move(resistances), readBoundary(job.boundary));
  MinimumCutJob::Result cuts;
  for (const Spacing& normal : job.normals) {
    const auto [dual, primal, state] =
        cut.solve(normal, {job.tolerance, job.maxIterations}, reporter(job, cuts.size()));
    cuts.push_back({.converged = state.status == SolveStatus::converged,
                    .iterations = state.iteration,
                    .residual = state.residual,
                    .dual = dual,
                    .primal = primal});
    if (cuts.size() == 1 && job.output) cut.writeSurface(*job.output, 0.1);
    if (!cuts.back().converged) break;
  }
  return cuts;
}

FlowLimitJob::Result run(const FlowLimitJob& job) { return readResistance(job.resistance).limit(job.flow); }

LimitLoadJob::Result run(const LimitLoadJob& job) {
  const Boundary boundary = readBoundary(job.boundary);
  const Extent& size = job.grid.cells;
  const PlainCells cells = unfold(readPlainCells(job.grid), boundary);
  // The air beside a specimen is no part of its section.
  const double section =
      boundary.isSpecimen() ? static_cast<double>(cells.count()) / static_cast<double>(2 * pointCount(size)) : 1;
  std::vector<StrengthDomain> domains(1);
  for (const auto& [pressure, shear] : job.domains)
    domains.push_back({section * pressure.value_or(HUGE_VAL), section * shear.value_or(HUGE_VAL)});
  LimitLoad solver(cells, std::move(domains), job.operator_, job.penalty);
  LimitLoadJob::Result collapses;
  for (const protocol::LimitLoading& load : job.loads) {
    const Collapse collapse = solver.solve({load.direction, load.isStress, load.held.value_or(Mandel{})},
                                           {job.tolerance, job.maxIterations}, reporter(job, collapses.size()));
    const auto& [dual, primal, state] = collapse.power;
    collapses.push_back({.converged = state.status == SolveStatus::converged,
                         .iterations = state.iteration,
                         .residual = state.residual,
                         .dual = dual,
                         .primal = primal,
                         .stress = collapse.stress,
                         .rate = collapse.rate,
                         .unbounded = collapse.unbounded});
    if (!collapses.back().converged) break;
    if (collapses.size() == 1 && job.output) solver.writeMechanism(*job.output, size);
  }
  return collapses;
}

}  // namespace tomomech
