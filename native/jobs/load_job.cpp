#include <Eigen/LU>
#include <chrono>

#include "jobs/read_grid.h"
#include "jobs/read_law.h"
#include "jobs/read_part.h"
#include "jobs/read_path.h"
#include "solvers/nonlinear/snapshot.h"
#include "solvers/nonlinear/step_solver.h"

namespace tomomech {
namespace {

std::optional<protocol::PhaseState> describePhase(const PhaseSums& sums, double cellCount) {
  if (sums.cells == 0) return std::nullopt;
  return protocol::PhaseState{.strain = tensorComponents(toMandel(fromRows(sums.gradient)) / sums.cells),
                              .stress = tensorComponents(sums.stress / sums.deformedCells),
                              .fraction = sums.cells / cellCount,
                              .plasticStrain = sums.accumulated / sums.cells,
                              .maxPlasticStrain = sums.mostAccumulated,
                              .yielded = sums.yieldedCells / sums.cells,
                              .leastVolumeRatio = sums.leastVolume};
}

/// Follows a path, and tells of each step.
class LoadRun {
 public:
  explicit LoadRun(const LoadJob& job)
      : job_(job),
        grid_(job.grid),
        unit_(std::ranges::min(grid_.boxels.cellSpacing())),
        grading_(job.grading ? std::optional(readGrading(*job.grading)) : std::nullopt),
        phases_(grid_.boxels, static_cast<int>(job.laws.size()) + 1, job.reflected, readBoundary(job.boundary),
                pointerTo(grading_)),
        scheme_(readScheme()),
        materials_(job.finite ? Materials{readLaws<9>(job), job.thinAxis} : Materials{readLaws<6>(job), job.thinAxis}),
        mounting_(readMounting()),
        solver_(makeStepSolver(
            phases_, materials_, scheme_,
            {job.solver == protocol::LoadModelSolver::basic, job.precision == protocol::Precision::double_,
             job.tolerance, job.maxIterations, mounting_.get()})),
        follower_(part_ ? part_->toAmplitudes(readPath(job.path)) : readPath(job.path), job.temperature, job.mostCuts) {
  }

  LoadJob::Result run() {
    Checkpoint::Parts parts = solver_->state();
    parts.push_back(bytesOf(&follower_.position()));
    Checkpoint checkpoint(job_.checkpoint.value_or(""), parts);
    const auto note = checkpoint.restore();
    record_ = note ? protocol::fromJson<protocol::LoadCheckpoint>(*note)
                   : protocol::LoadCheckpoint{.elastic = elasticResponse(), .steps = {}};
    const auto resumed = static_cast<int>(record_.steps.size());
    for (const protocol::EngineStep& step : record_.steps) emit(job_, {protocol::LoadEventStep{step}});
    if (!job_.snapshots.empty()) writeSnapshotIndex(phases_, job_.index.value());

    for (bool converged = true; converged && !follower_.finished();) {
      iterations_ = newtonIterations_ = 0;
      converged = follower_.advance([&](const StepLoad& load) { return attempt(load); });
      if (!converged && follower_.position().within == 0) break;
      record_.steps.push_back(describeStep());
      if (converged && !follower_.finished() && checkpoint.isDue()) checkpoint.save(protocol::toJson(record_));
      emit(job_, {protocol::LoadEventStep{record_.steps.back()}});
    }
    return {.status = last_.status,
            .residual = last_.residual,
            .segment = follower_.position().segment,
            .cuts = follower_.position().cuts,
            .resumedAfter = resumed,
            .ranks = sharingRanks(),
            .elastic = record_.elastic,
            .steps = record_.steps,
            .boxels = describeBoxels(phases_.treatments()),
            .works = part_ ? std::optional(part_->works()) : std::nullopt};
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] SchemeSettings readScheme() const {
    Spacing spacing = grid_.boxels.cellSpacing();
    for (double& edge : spacing) edge /= unit_;
    return {job_.scheme, phases_.cells(), spacing, readBoundary(job_.boundary), job_.finite};
  }

  std::unique_ptr<Mounting> readMounting() {
    if (job_.part) part_.emplace(*job_.part, phases_.cells());
    if (!part_ && (!job_.multigrid.value_or(false) || ranks::count() > 1)) return nullptr;
    auto mounting = std::make_unique<Mounting>(
        phases_.cells(), Discretisation{scheme_.spacing, scheme_.boundary, kFlowingHourglass},
        elasticModuliOf(phases_, materials_), part_ ? std::optional(part_->conditions()) : std::nullopt);
    if (part_) part_->setScale(*mounting);
    return mounting;
  }

  [[nodiscard]] protocol::MeanState describe(const MeanState& state) const {
    return describeState(part_ ? part_->toMultiples(state) : state);
  }

  std::optional<protocol::MeanState> elasticResponse() {
    const StepReport report = solver_->solve(follower_.nudge(), [](const StepReport& /*now*/) {});
    return report.status == StepStatus::converged ? std::optional(describe(report.reached)) : std::nullopt;
  }

  std::optional<MeanState> attempt(const StepLoad& load) {
    last_ = solver_->solve(load, [&](const StepReport& now) {
      if (Clock::now() < nextEvent_) return;
      nextEvent_ = Clock::now() + std::chrono::milliseconds(200);
      emit(job_, {protocol::LoadEventIteration{.iteration = iterations_ + now.iterations, .residual = now.residual}});
    });
    iterations_ += last_.iterations;
    newtonIterations_ += last_.newtonIterations;
    if (last_.status != StepStatus::converged) return std::nullopt;

    std::optional<Snapshot> snapshot;
    const auto saved = job_.snapshots.find(static_cast<int>(record_.steps.size()));
    if (saved != job_.snapshots.end() && load.endsStep) {
      const protocol::SnapshotFiles& files = saved->second;
      snapshot.emplace(phases_, SnapshotFiles{job_.index.value(), files.records, files.displacements, job_.finite},
                       unit_);
    }
    totals_ = solver_->commit(load, snapshot ? std::bind_front(&Snapshot::record, &*snapshot) : StepSolver::Recorder());
    if (snapshot) solver_->keepDisplacements(*snapshot);
    converged_ = last_;
    return last_.reached;
  }

  [[nodiscard]] protocol::EngineStep describeStep() {
    const PathPosition& at = follower_.position();
    const protocol::MeanState reached = describe(at.reached);
    protocol::EngineStep step{.strain = reached.strain,
                              .stress = reached.stress,
                              .time = at.time,
                              .temperature = at.temperature,
                              .iterations = iterations_,
                              .newtonIterations = newtonIterations_,
                              .residual = converged_.residual,
                              .phases = {}};
    for (const PhaseSums& sums : std::span(totals_).subspan(1))
      step.phases.push_back(describePhase(sums, static_cast<double>(pointCount(phases_.cells()))));
    if (job_.finite && !part_) {
      const Matrix<3> deformation = deformationOf(meanGradient(at.reached.strain));
      step.trueStress = tensorComponents(toMandel(fromRows(converged_.nominalStress) * deformation.transpose()) /
                                         deformation.determinant());
    }
    return step;
  }

  const LoadJob& job_;
  Grid grid_;
  double unit_;
  std::optional<Grading> grading_;
  CellPhases phases_;
  SchemeSettings scheme_;
  Materials materials_;
  std::optional<LoadedPart> part_;
  std::unique_ptr<Mounting> mounting_;
  std::unique_ptr<StepSolver> solver_;
  PathFollower follower_;
  protocol::LoadCheckpoint record_;
  StepReport last_, converged_;
  std::vector<PhaseSums> totals_;
  int iterations_ = 0, newtonIterations_ = 0;
  Clock::time_point nextEvent_;
};

}  // namespace

LoadJob::Result run(const LoadJob& job) { return LoadRun(job).run(); }

}  // namespace tomomech
