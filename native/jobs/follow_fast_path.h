#pragma once
#include "models/mean_field/fast_model.h"
#include "jobs/read_path.h"

namespace tomomech {

inline Json describeState(const MeanState& state) {
  return {{"strain", tensorComponents(state.strain)}, {"stress", tensorComponents(state.stress)}};
}

/// Runs a `FastPath` of app/engine/fast-jobs.ts. `amend` may add to the description of each step, by its number.
inline Json followFastPath(FastModel& model, const Json& job, const std::function<void(std::size_t, Json&)>& amend) {
  // The models cut their steps for accuracy too, and the parts cost next to nothing.
  constexpr int kMostCuts = 24;
  // A path that creeps up to its limit load would take such parts without end.
  constexpr int kMostAttempts = 20'000;
  PathFollower follower(readPath(job.at("path")), job.at("temperature"), kMostCuts);
  const std::optional<MeanState> elastic = model.solve(follower.nudge());
  Json steps = Json::array();
  while (!follower.finished()) {
    int attempts = 0;
    const auto attempt = [&](const StepLoad& load) {
      std::optional<MeanState> reached = ++attempts > kMostAttempts ? std::nullopt : model.solve(load);
      if (reached) model.commit();
      return reached;
    };
    if (!follower.advance(attempt)) break;
    const PathPosition& at = follower.position();
    Json step = describeState(at.reached);
    step["time"] = at.time;
    step["temperature"] = at.temperature;
    for (const PhaseMean& mean : model.phases()) {
      Json& phase = step["phases"].emplace_back(describeState(mean));
      phase["plasticStrain"] = mean.accumulated;
      phase["yielded"] = mean.yielded;
      if (mean.backStress) phase["backStress"] = tensorComponents(*mean.backStress);
    }
    if (amend) amend(steps.size(), step);
    steps.push_back(std::move(step));
  }
  return {{"converged", follower.finished()},
          {"segment", follower.position().segment},
          {"elastic", elastic ? describeState(*elastic) : Json()},
          {"steps", std::move(steps)}};
}

}  // namespace tomomech
