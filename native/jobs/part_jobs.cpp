#include "fields/peak_stress.h"
#include "io/narrow_values.h"
#include "jobs/read_design.h"
#include "jobs/read_part.h"
#include "jobs/solved_field.h"
#include "physics/part/held_pieces.h"

namespace tomomech {
namespace {

std::vector<protocol::PartAction> describeActions(const std::vector<Action>& actions) {
  std::vector<protocol::PartAction> described;
  described.reserve(actions.size());
  for (const Action& action : actions) {
    described.push_back({.force = describeVector(action.force),
                         .moment = describeVector(action.moment),
                         .centre = describeVector(action.centre),
                         .displacement = describeVector(action.displacement),
                         .work = action.work});
  }
  return described;
}

}  // namespace

PartSolidJob::Result run(const PartSolidJob& job) {
  const Volume classes = Volume::open(job.classes);
  Volume materials = Volume::createIndexed(job.output, classes.size(), std::ranges::max(job.materialOfClass) + 1);
  translate(classes, job.materialOfClass, materials);
  const PartConditions before = readConditions(job.conditions, materials, job.spacing);
  const auto countNodes = [&] {
    std::vector<Index> counts;
    const auto add = [&](const auto& item) {
      counts.push_back(std::ssize(before.surface.solidNodesIn(readNodes(item.nodes, classes.size()))));
    };
    std::ranges::for_each(job.conditions.fixtures, add);
    std::ranges::for_each(job.conditions.loads, add);
    return counts;
  };
  const std::vector<Index> solid = countNodes();
  const HeldPieces pieces = keepHeldPieces(materials, before.surface, before.fixtures);
  const std::vector<Index> held = countNodes();
  if (job.blend) {
    Volume output = Volume::create(job.blend->output, classes.size(), VoxelType::uint8, 2);
    keepAttachedShares(Volume::open(job.blend->input), before.surface, output);
  }
  PartSolidJob::Result result{.pieces = pieces.held,
                              .voxels = pieces.heldVoxels,
                              .loose = pieces.loose,
                              .looseVoxels = pieces.looseVoxels,
                              .fixtures = {},
                              .loads = {}};
  if (const auto& motion = pieces.motion) {
    result.motion = {.direction = describeVector(motion->direction)};
    if (motion->through) result.motion->through = describeVector(*motion->through);
  }
  std::size_t item = 0;
  const auto reachOf = [&](const auto& own) -> protocol::Reach {
    ++item;
    return {.solid = solid[item - 1], .held = held[item - 1], .acting = std::ssize(own.nodes())};
  };
  std::ranges::transform(before.fixtures, std::back_inserter(result.fixtures), reachOf);
  const PartSurface after(materials, job.spacing);
  for (const auto& load : job.conditions.loads) result.loads.push_back(reachOf(readSurfaceLoad(load, after)));
  return result;
}

SolvePartJob::Result run(const SolvePartJob& job) {
  const Grid grid(job.model.grid);
  const PartSolveSettings settings{job.hourglass, {job.tolerance, job.accuracy, 1e-12, job.maxIterations}, job.output};
  const SolvedPart solved = solvePart(
      grid.boxels, readMaterials(job.model), readConditions(job.conditions, grid.volume, job.model.grid.spacing),
      settings, [&](const SolveState& now) {
        emit(job, {.status = now.status, .iteration = now.iteration, .residual = now.residual, .error = now.error});
      });
  return {.status = solved.state.status,
          .iteration = solved.state.iteration,
          .residual = solved.state.residual,
          .error = solved.state.error,
          .fixtures = describeActions(solved.fixtures),
          .loads = describeActions(solved.loads),
          .largestDisplacement = solved.largestDisplacement,
          .boxels = describeBoxels(solved.treatments),
          .conflict = solved.conflict,
          .ranks = sharingRanks()};
}

PartNodesJob::Result run(const PartNodesJob& job) {
  const Volume materials = Volume::open(job.volume);
  const PartConditions conditions = readConditions(job.conditions, materials, job.spacing);
  PartNodesJob::Result result{.fixtures = {}, .loads = {}};
  for (const Fixture& fixture : conditions.fixtures) {
    auto& nodes = result.fixtures.emplace_back();
    for (const Extent& node : fixture.nodes())
      nodes.push_back({.node = node, .held = describeColumns(fixture.heldAt(conditions.surface.positionOf(node)))});
  }
  for (const SurfaceLoad& load : conditions.loads) {
    auto& nodes = result.loads.emplace_back();
    for (const auto& [node, area] : load.nodes())
      nodes.push_back({.node = node, .force = describeVector(load.forceOn(conditions.surface.positionOf(node), area))});
  }
  return result;
}

RefinePeaksJob::Result run(const RefinePeaksJob& job) {
  const SolvedField solved(job.field);
  const Spacing& spacing = job.field.model.grid.spacing;
  const std::optional<Volume> grey = job.grey ? std::optional(Volume::open(job.grey->path)) : std::nullopt;
  std::optional<PartConditions> part;
  if (job.conditions) part.emplace(readConditions(*job.conditions, solved.grid.volume, spacing));
  const Boundary boundary = part ? Boundary{Boundary::Kind::bonded} : readBoundary(job.boundary);
  const WholeModel whole{{solved.grid.volume, boundary, pointerTo(grey), job.grey ? job.grey->from : Extent{}},
                         solved.materials,
                         spacing,
                         job.hourglass,
                         pointerTo(part)};
  std::vector<PeakRequest> requests;
  for (const auto& place : job.places) {
    if (!isWithin(place.voxel, solved.field.size())) throw std::out_of_range("no such voxel");
    requests.push_back({place.voxel, place.isWanted});
  }
  RefinePeaksJob::Result result;
  for (const std::optional<RefinedPeak>& found : refinePeaks(solved.field, whole, requests)) {
    const Extent& voxel = requests[result.size()].voxel;
    result.push_back({.fixture = whole.gripNear(voxel), .load = whole.pointLoadNear(voxel)});
    auto& stress = result.back().stress;
    if (!found) continue;
    const Eigen::Vector3d& position = found->peak.position;
    stress = {.vonMises = found->peak.vonMises,
              .position = describeVector(position),
              .curvature = found->peak.curvature,
              .material = found->material,
              .refinement = found->refinement,
              .coarser = found->coarser,
              .smoothed = found->smoothed,
              .isUnresolved = found->isUnresolved};
  }
  return result;
}

}  // namespace tomomech
