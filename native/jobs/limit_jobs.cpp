#include "physics/limit_load/minimum_cut.h"
#include "core/window.h"
#include "jobs/plain_cells.h"
#include "physics/limit_load/limit_load.h"

namespace tomomech {
namespace {

AdmmRule readSplitting(const Json& job) {
  return {job.contains("tolerance") ? std::optional(job.at("tolerance").get<double>()) : std::nullopt,
          job.at("maxIterations")};
}

Resistance readResistance(const Json& json) { return {json.at("along"), json.at("across"), json.at("axis")}; }

/// Reports about a hundred iterations of each tenfold.
SolveObserver reporter(std::size_t load) {
  return [load](const SolveState& state) {
    if (state.iteration % (1 + state.iteration / 50) != 0) return;
    emit({{"event",
           {{"load", load}, {"iteration", state.iteration}, {"residual", state.residual}, {"error", state.error}}}});
  };
}

Json describe(const Bracket& bracket) {
  return {{"converged", bracket.state.status == SolveStatus::converged},
          {"iterations", bracket.state.iteration},
          {"residual", bracket.state.residual},
          {"dual", bracket.dual},
          {"primal", bracket.primal}};
}

/// The periodic cell that stands for a boundary: reflected at mirrors and platens, and with air at free sides.
PlainCells unfold(PlainCells cells, const Boundary& boundary) {
  if (boundary.isPeriodic()) return cells;
  const auto isFree = [&](int axis) { return boundary.isSpecimen() && axis != boundary.axis; };
  PlainCells whole{cells.size, cells.spacing, {}};
  for (int axis = 0; axis < 3; ++axis) whole.size[axis] += isFree(axis) ? 2 - cells.size[axis] % 2 : cells.size[axis];
  whole.materials.resize(whole.count());
  forEachInParallel(whole.size, [&](Extent cell, Index offset) {
    for (int axis = 0; axis < 3; ++axis) {
      if (!isFree(axis)) cell[axis] = std::min(cell[axis], whole.size[axis] - 1 - cell[axis]);
    }
    if (isWithin(cell, cells.size))
      whole.materials[offset] = cells.materials[offsetOf(cells.size, cell[0], cell[1], cell[2])];
  });
  return whole;
}

}  // namespace

Json minimumCutJob(const Json& job) {
  const PlainCells cells = readPlainCells(job.at("grid"));
  std::vector<Resistance> resistances(1);
  for (const Json& resistance : job.at("resistances")) resistances.push_back(readResistance(resistance));
  MinimumCut cut(cells, std::move(resistances), readBoundary(job));
  Json cuts = Json::array();
  for (const Json& normal : job.at("normals")) {
    cuts.push_back(describe(cut.solve(normal, readSplitting(job), reporter(cuts.size()))));
    if (cuts.size() == 1 && job.contains("output")) cut.writeSurface(job.at("output"), 0.1);
    if (!cuts.back().at("converged").get<bool>()) break;
  }
  return cuts;
}

Json flowLimitJob(const Json& job) { return readResistance(job.at("resistance")).limit(job.at("flow")); }

Json limitLoadJob(const Json& job) {
  const Boundary boundary = readBoundary(job);
  const Extent size = job.at("grid").at("cells");
  const PlainCells cells = unfold(readPlainCells(job.at("grid")), boundary);
  // The air beside a specimen is no part of its section.
  const double section =
      boundary.isSpecimen() ? static_cast<double>(cells.count()) / static_cast<double>(2 * pointCount(size)) : 1;
  std::vector<StrengthDomain> domains(1);
  for (const Json& domain : job.at("domains")) {
    constexpr double kNoLimit = std::numeric_limits<double>::infinity();
    domains.push_back({section * domain.value("pressure", kNoLimit), section * domain.value("shear", kNoLimit)});
  }
  const auto penalty = job.contains("penalty") ? std::optional(job.at("penalty").get<double>()) : std::nullopt;
  LimitLoad solver(cells, std::move(domains),
                   readChoice<GreenKind>(job.at("operator"), {"rotated", "filtered", "consistent"}), penalty);
  Json collapses = Json::array();
  for (const Json& load : job.at("loads")) {
    const Collapse collapse = solver.solve({load.at("direction"), load.at("isStress"), load.value("held", Mandel{})},
                                           readSplitting(job), reporter(collapses.size()));
    collapses.push_back(describe(collapse.power));
    collapses.back().update({{"stress", collapse.stress}, {"rate", collapse.rate}, {"unbounded", collapse.unbounded}});
    if (collapse.power.state.status != SolveStatus::converged) break;
    if (collapses.size() == 1 && job.contains("output")) solver.writeMechanism(job.at("output"), size);
  }
  return collapses;
}

}  // namespace tomomech
