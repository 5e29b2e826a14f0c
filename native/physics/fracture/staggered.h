#pragma once
#include <functional>

#include "materials/boxels/majority.h"
#include "physics/fracture/crack_model.h"

namespace tomomech {

struct CrackStep {
  double time;
  MeanState reached;
  double dissipated;  ///< For each volume, in MPa.
  double mostDamage;
  int iterations, passes;
  bool endsPathStep, isSettled;
};

enum class CrackStatus : std::uint8_t { running, finished, parted, stepLimit, notConverged };

struct StaggeredSettings {
  /// The run ends once the stress along the strain and the secant stiffness are both below this share of their peaks.
  double partedBelow;
  int stepLimit;
  int mostCuts;     ///< How often a step that fails may be halved.
  double pastPeak;  ///< It also ends once a cell has broken and the stress is below this share of its peak.
};

/// Takes a crack model along a load path, by alternating its two halves until they agree.
class StaggeredSolver {
 public:
  using Observer = std::function<void(const CrackStep&)>;

  /// Plain data, so that a checkpoint can hold it.
  struct Tally {
    int steps = 0, pathSteps = 0;
    double time = 0, peakStress = 0, peakStiffness = 0;
    Index origin = -1;  ///< The offset of the cell that broke first.
    CrackStatus status = CrackStatus::running;
  };

  StaggeredSolver(CrackModel& model, std::vector<PathSegment> path, const StaggeredSettings& settings);

  /// The state is fit for a checkpoint whenever `observe` is called.
  void run(const Observer& observe);

  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// Whether no step follows the one that is being observed.
  [[nodiscard]] bool isLast() const { return tally_.status != CrackStatus::running; }
  [[nodiscard]] const BreakSteps& broken() const { return broken_; }
  [[nodiscard]] Checkpoint::Parts state();

 private:
  std::optional<MeanState> attempt(const StepLoad& load, const Observer& observe);
  [[nodiscard]] bool alternate(const StepLoad& load, CrackStep& step);
  void account(CrackStep& step);

  CrackModel& model_;
  int pathSteps_;
  PathFollower follower_;
  StaggeredSettings settings_;
  BreakSteps broken_;
  Tally tally_;
  /// Of the last step, if it reached the load that the follower is still to be told of.
  std::optional<MeanState> arrived_;
};

}  // namespace tomomech
