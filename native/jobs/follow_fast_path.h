#pragma once
#include "jobs/read_path.h"
#include "models/mean_field/fast_model.h"

namespace tomomech {

/// `amend` may add to the description of each step, by its number.
inline protocol::FollowedPath followFastPath(FastModel& model, const protocol::LoadHistory& history,
                                             const std::function<void(int, protocol::FastStep&)>& amend) {
  // The models cut their steps for accuracy too, and the parts cost next to nothing.
  constexpr int kMostCuts = 24;
  // A path that creeps up to its limit load would take such parts without end.
  constexpr int kMostAttempts = 20'000;
  PathFollower follower(readPath(history.path), history.temperature, kMostCuts);
  const std::optional<MeanState> elastic = model.solve(follower.nudge());
  std::vector<protocol::FastStep> steps;
  while (!follower.finished()) {
    int attempts = 0;
    const auto attempt = [&](const StepLoad& load) {
      std::optional<MeanState> reached = ++attempts > kMostAttempts ? std::nullopt : model.solve(load);
      if (reached) model.commit();
      return reached;
    };
    if (!follower.advance(attempt)) break;
    const PathPosition& at = follower.position();
    protocol::FastStep step{.strain = tensorComponents(at.reached.strain),
                            .stress = tensorComponents(at.reached.stress),
                            .time = at.time,
                            .temperature = at.temperature,
                            .phases = {}};
    for (const PhaseMean& mean : model.phases()) {
      step.phases.push_back({.strain = tensorComponents(mean.strain),
                             .stress = tensorComponents(mean.stress),
                             .plasticStrain = mean.accumulated,
                             .yielded = mean.yielded});
      if (mean.backStress) step.phases.back().backStress = tensorComponents(*mean.backStress);
    }
    if (amend) amend(static_cast<int>(steps.size()), step);
    steps.push_back(std::move(step));
  }
  return {.converged = follower.finished(),
          .segment = follower.position().segment,
          .elastic = elastic ? std::optional(describeState(*elastic)) : std::nullopt,
          .steps = std::move(steps)};
}

}  // namespace tomomech
