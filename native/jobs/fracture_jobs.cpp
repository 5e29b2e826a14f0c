#include <omp.h>

#include "image/masks/pieces.h"
#include "io/file_path.h"
#include "jobs/crack_setup.h"
#include "jobs/read_path.h"
#include "physics/fracture/crack_files.h"
#include "physics/fracture/decohesion.h"
#include "physics/fracture/staggered.h"

namespace tomomech {
namespace {

/// Follows a path, tells of each step, and keeps the fields of some.
class FractureRun {
 public:
  explicit FractureRun(const FractureJob& job)
      : job_(job),
        setup_(job),
        solver_(setup_.model(), setup_.part() ? setup_.part()->toAmplitudes(readPath(job.path)) : readPath(job.path),
                {job.partedBelow, job.maxSteps, setup_.mostCuts(), job.pastPeak.value_or(0)}),
        checkpoint_(job.frames == 0 ? "" : job.folder + "/checkpoint", solver_.state()) {}

  FractureJob::Result run() {
    if (const auto note = checkpoint_.restore()) record_ = protocol::fromJson<protocol::FractureCheckpoint>(*note);
    const auto resumed = static_cast<int>(record_.steps.size());
    for (const protocol::FractureStep& step : record_.steps) emit(job_, {.step = step});
    solver_.run([this](const CrackStep& step) { note(step); });
    const CrackStatus status = solver_.tally().status;
    const Index facets = status == CrackStatus::notConverged || job_.frames == 0
                             ? 0
                             : writeCrack(setup_.model(), setup_.cells(), solver_.broken(),
                                          job_.folder + "/broken.nrrd", job_.folder + "/facets.nrrd");
    return {.status = status,
            .residual = setup_.model().residual(),
            .steps = record_.steps,
            .frames = record_.frames,
            .facets = facets,
            .origin = solver_.tally().origin,
            .resumedAfter = resumed,
            .ranks = sharingRanks(),
            .works = setup_.part() ? std::optional(setup_.part()->works()) : std::nullopt};
  }

 private:
  [[nodiscard]] std::string pathOf(const std::string& name, int step) const {
    return job_.folder + "/" + name + "-" + std::to_string(step) + ".nrrd";
  }

  void note(const CrackStep& step) {
    const auto [strain, stress] =
        describeState(setup_.part() ? setup_.part()->toMultiples(step.reached) : step.reached);
    record_.steps.push_back({.strain = strain,
                             .stress = stress,
                             .time = step.time,
                             .dissipated = step.dissipated,
                             .damage = step.mostDamage,
                             .iterations = step.iterations,
                             .passes = step.passes,
                             .onPath = step.endsPathStep,
                             .unsettled = step.isSettled ? std::nullopt : std::optional(true)});
    keepFrame(static_cast<int>(record_.steps.size()) - 1);
    // A run that goes on from here must still take a step, whose fields are then the last.
    if (checkpoint_.isDue() && !solver_.isLast()) checkpoint_.save(protocol::toJson(record_));
    emit(job_, {.step = record_.steps.back()});
  }

  /// The number of steps is not known beforehand. So whenever there are too many frames, every second one goes.
  void keepFrame(int number) {
    std::vector<int>& frames = record_.frames;
    if (job_.frames == 0 || ((number + 1) % record_.stride != 0 && !solver_.isLast())) return;
    writeCrackFields(setup_.model(), setup_.cells(), pathOf("damage", number), pathOf("stress", number));
    frames.push_back(number);
    if (std::ssize(frames) <= job_.frames) return;
    record_.stride *= 2;
    std::erase_if(
        frames, [&](int frame) { return (frame + 1) % record_.stride != 0 && !(frame == number && solver_.isLast()); });
    // Files go only once no checkpoint names them.
    if (!solver_.isLast()) checkpoint_.save(protocol::toJson(record_));
    for (int frame = 0; frame <= number && ranks::own() == 0; ++frame) {
      if (std::ranges::find(frames, frame) != frames.end()) continue;
      for (const std::string& path : {pathOf("damage", frame), pathOf("stress", frame)})
        std::filesystem::remove(filePath(path));
    }
  }

  const FractureJob& job_;
  CrackSetup setup_;
  StaggeredSolver solver_;
  Checkpoint checkpoint_;
  protocol::FractureCheckpoint record_{.steps = {}, .frames = {}, .stride = 1};
};

}  // namespace

CrackCellsJob::Result run(const CrackCellsJob& job) {
  PlainCells cells = readPlainCells(job.grid);
  if (job.notch) {
    const auto& [from, size] = *job.notch;
    cutNotch({from, {from[0] + size[0], from[1] + size[1], from[2] + size[2]}}, job.grid.spacing, cells);
  }
  if (job.starter) cutNumbered(Volume::open(job.starter->numbers), job.starter->chosen, job.starter->from, cells);
  Volume output = writeCells(cells, job.output);
  if (!job.boundary) return {.windings = {}};
  return {.windings = removeLoosePieces(output, readBoundary(job.boundary)).windings};
}

FractureJob::Result run(const FractureJob& job) {
  // On a small grid, threads would spend longer waiting for each other than working.
  if (pointCount(job.grid.cells) < 20'000 && !job.microstructure) omp_set_num_threads(1);
  return FractureRun(job).run();
}

SmoothDamageJob::Result run(const SmoothDamageJob& job) {
  const PlainCells cells{{std::ssize(job.damage), 1, 1}, {1, 1, 1}, std::vector<std::uint16_t>(job.damage.size(), 1)};
  std::vector<double> smoothed = job.damage;
  bandDiffusion(cells, true, job.kinds, job.length).smooth(job.damage, smoothed, 1e-9);
  return smoothed;
}

}  // namespace tomomech
