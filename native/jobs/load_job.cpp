#include <chrono>

#include "jobs/read_law.h"
#include "jobs/read_path.h"
#include "jobs/solved_field.h"
#include "solvers/nonlinear/snapshot.h"
#include "solvers/nonlinear/step_solver.h"

namespace tomomech {
namespace {

constexpr std::array<const char*, 4> kStepStatusNames = {"converged", "iteration-limit", "inadmissible", "runaway"};

Json describe(const PhaseSums& sums, double cellCount) {
  if (sums.cells == 0) return nullptr;
  return {{"fraction", sums.cells / cellCount},
          {"strain", tensorComponents(toMandel(fromRows(sums.gradient)) / sums.cells)},
          {"stress", tensorComponents(sums.stress / sums.deformedCells)},
          {"plasticStrain", sums.accumulated / sums.cells},
          {"maxPlasticStrain", sums.mostAccumulated},
          {"yielded", sums.yieldedCells / sums.cells},
          {"leastVolumeRatio", sums.leastVolume}};
}

/// Follows a path, and tells of each step.
class LoadRun {
 public:
  explicit LoadRun(const Json& job)
      : job_(job),
        grid_(job.at("grid")),
        unit_(std::ranges::min(grid_.boxels.cellSpacing())),
        phases_(grid_.boxels, static_cast<int>(job.at("laws").size()) + 1, job.at("reflected"), readBoundary(job)),
        scheme_(readScheme()),
        materials_(scheme_.finite ? Materials{readLaws<9>(job), readThinAxis(job)}
                                  : Materials{readLaws<6>(job), readThinAxis(job)}),
        solver_(makeStepSolver(phases_, materials_, scheme_,
                               {job.at("solver") == "basic", job.at("precision") == "double", job.at("tolerance"),
                                job.at("maxIterations")})),
        follower_(readPath(job.at("path")), job.at("temperature"), job.at("mostCuts")) {}

  Json run() {
    Checkpoint::Parts parts = solver_->state();
    parts.push_back(bytesOf(&follower_.position()));
    Checkpoint checkpoint(job_.value("checkpoint", ""), parts);
    const auto note = checkpoint.restore();
    const Json earlier = note ? Json::parse(*note) : Json{{"elastic", elasticResponse()}, {"steps", Json::array()}};
    steps_ = earlier.at("steps");
    for (const Json& step : steps_) emit({{"event", {{"step", step}}}});
    Json result = {{"resumedAfter", steps_.size()}, {"elastic", earlier.at("elastic")}};
    if (!job_.at("snapshots").empty()) writeSnapshotIndex(phases_, job_.at("index"));

    for (bool converged = true; converged && !follower_.finished();) {
      iterations_ = newtonIterations_ = 0;
      converged = follower_.advance([&](const StepLoad& load) { return attempt(load); });
      if (!converged && follower_.position().within == 0) break;
      steps_.push_back(describeStep());
      if (converged && !follower_.finished() && checkpoint.isDue()) {
        checkpoint.save(Json{{"elastic", earlier.at("elastic")}, {"steps", steps_}}.dump());
      }
      emit({{"event", {{"step", steps_.back()}}}});
    }
    result.update({{"status", kStepStatusNames[static_cast<int>(last_.status)]},
                   {"residual", last_.residual},
                   {"segment", follower_.position().segment},
                   {"cuts", follower_.position().cuts},
                   {"steps", steps_}});
    for (int treatment = 0; treatment < kTreatments; ++treatment) {
      result["boxels"][kTreatmentNames[treatment]] = phases_.treatments()[treatment];
    }
    return result;
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] SchemeSettings readScheme() const {
    Spacing spacing = grid_.boxels.cellSpacing();
    for (double& edge : spacing) edge /= unit_;
    return {readChoice<SchemeKind>(job_.at("scheme"), {"hourglass", "rotated", "hex8", "staggered", "spectral"}),
            phases_.cells(), spacing, readBoundary(job_), job_.at("finite")};
  }

  Json elasticResponse() {
    const StepReport report = solver_->solve(follower_.nudge(), [](const StepReport& /*now*/) {});
    if (report.status != StepStatus::converged) return nullptr;
    return {{"strain", tensorComponents(report.reached.strain)}, {"stress", tensorComponents(report.reached.stress)}};
  }

  std::optional<MeanState> attempt(const StepLoad& load) {
    last_ = solver_->solve(load, [&](const StepReport& now) {
      if (Clock::now() < nextEvent_) return;
      nextEvent_ = Clock::now() + std::chrono::milliseconds(200);
      emit({{"event", {{"iteration", iterations_ + now.iterations}, {"residual", now.residual}}}});
    });
    iterations_ += last_.iterations;
    newtonIterations_ += last_.newtonIterations;
    if (last_.status != StepStatus::converged) return std::nullopt;

    std::optional<Snapshot> snapshot;
    const auto files = job_.at("snapshots").find(std::to_string(steps_.size()));
    if (files != job_.at("snapshots").end() && load.endsStep) {
      snapshot.emplace(
          phases_, SnapshotFiles{job_.at("index"), files->at("records"), files->at("displacements"), scheme_.finite},
          unit_);
    }
    totals_ = solver_->commit(load, snapshot ? &*snapshot : nullptr);
    converged_ = last_;
    return last_.reached;
  }

  [[nodiscard]] Json describeStep() {
    const PathPosition& at = follower_.position();
    Json step = {{"time", at.time},
                 {"temperature", at.temperature},
                 {"strain", tensorComponents(at.reached.strain)},
                 {"stress", tensorComponents(at.reached.stress)},
                 {"iterations", iterations_},
                 {"newtonIterations", newtonIterations_},
                 {"residual", converged_.residual},
                 {"phases", Json::array()}};
    for (const PhaseSums& sums : std::span(totals_).subspan(1)) {
      step["phases"].push_back(describe(sums, static_cast<double>(pointCount(phases_.cells()))));
    }
    if (scheme_.finite) {
      const Matrix<3> deformation = deformationOf(meanGradient(at.reached.strain));
      step["trueStress"] = tensorComponents(toMandel(fromRows(converged_.nominalStress) * deformation.transpose()) /
                                            deformation.determinant());
    }
    return step;
  }

  const Json& job_;
  Grid grid_;
  double unit_;
  CellPhases phases_;
  SchemeSettings scheme_;
  Materials materials_;
  std::unique_ptr<StepSolver> solver_;
  PathFollower follower_;
  Json steps_ = Json::array();
  StepReport last_, converged_;
  std::vector<PhaseSums> totals_;
  int iterations_ = 0, newtonIterations_ = 0;
  Clock::time_point nextEvent_;
};

}  // namespace

Json loadJob(const Json& job) { return LoadRun(job).run(); }

}  // namespace tomomech
