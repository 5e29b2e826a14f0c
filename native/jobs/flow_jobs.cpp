#include "image/morphology/through_paths.h"
#include "jobs/jobs.h"
#include "physics/flow/flow_fields.h"

namespace tomomech {
namespace {

bool isPeriodicFlow(const protocol::FlowPores& given) {
  return FlowBox::Sides(given.sides) == FlowBox::Sides::periodic;
}

BitVolume readPaths(const protocol::FlowPores& given) {
  return throughPaths(BitVolume::ofClasses(Volume::open(given.classes), given.wanted), given.axis,
                      isPeriodicFlow(given));
}

FlowJob::Result describeFlow(const SolveState& state, const Spacing& column, double tortuosity,
                             const FastestFlow& fastest) {
  return {.status = state.status,
          .iteration = state.iteration,
          .residual = state.residual,
          .error = state.error,
          .column = column,
          .tortuosity = tortuosity,
          .fastest = {.voxel = fastest.voxel, .speed = fastest.speed}};
}

}  // namespace

FlowPathsJob::Result run(const FlowPathsJob& job) {
  const BitVolume paths = readPaths(job);
  if (paths.count() == 0) return {.voxels = 0, .area = 0, .throat = 0};
  const bool isSealed = FlowBox::Sides(job.sides) == FlowBox::Sides::sealed;
  const Boundary::Kind open = isPeriodicFlow(job) ? Boundary::Kind::periodic : Boundary::Kind::mirror;
  const Boundary boundary{isSealed ? Boundary::Kind::bonded : open, job.axis};
  return {.voxels = paths.count(),
          .area = wallArea(paths, job.spacing),
          .throat = criticalDiameter(paths, boundary, job.spacing, job.scratch)};
}

FlowJob::Result run(const FlowJob& job) {
  const BitVolume paths = readPaths(job);
  if (paths.count() == 0) return describeFlow({SolveStatus::converged, 0, 0, 0}, {}, 0, {});
  const double unit = std::ranges::min(job.spacing);
  const Spacing spacing = {job.spacing[0] / unit, job.spacing[1] / unit, job.spacing[2] / unit};
  const PoreSpace pores(paths, {job.sides, job.axis, paths.size(), spacing});
  const StokesFlow flow = solveStokes(pores, job.tolerance, job.maxIterations, [&](const SolveState& state) {
    emit(job, {.status = state.status, .iteration = state.iteration, .residual = state.residual, .error = state.error});
  });
  if (job.fields && flow.state.status == SolveStatus::converged) {
    writeSpeeds(pores, flow, job.fields->speed);
    writePressures(pores, flow, job.fields->pressure);
    writeStreamlines(pores, flow, job.fields->cells, job.fields->streamlines);
  }
  Spacing column = flow.meanVelocity;
  for (double& entry : column) entry *= unit * unit;
  return describeFlow(flow.state, column, flow.tortuosity, findFastest(pores, flow));
}

}  // namespace tomomech
