#pragma once
#include <functional>
#include <optional>
#include <vector>

#include "solvers/stepping/mixed_control.h"

namespace tomomech {

struct MeanState {
  Vector<6> strain = Vector<6>::Zero();
  Vector<6> stress = Vector<6>::Zero();
};

/// A straight stretch of a load history.
struct PathSegment {
  MixedControl control;
  MeanState end;  ///< Only the held part of the strain and the free part of the stress count.
  int steps;
  double seconds;
  std::optional<double> temperature;  ///< At the end, in K. If left out, it stays.
};

/// What one attempt is to reach.
struct StepLoad {
  MixedControl control;
  MeanState target;
  Increment increment;
  /// This step over the last converged one, if it goes on in the same direction. Otherwise zero.
  double continuation;
  bool endsStep;  ///< False for all but the last part of a step that was cut.
};

/// Plain data, so that a checkpoint can hold it.
struct PathPosition {
  int segment = 0;
  int step = 0;       ///< Whole steps done in the segment.
  double within = 0;  ///< The share of the next step that is done.
  double time = 0, temperature = 0;
  MeanState reached;
  MeanState start;  ///< Of the segment.
  double startTemperature = 0;
  double stride = 1;      ///< The share of a step to try next.
  double lastStride = 0;  ///< That of the last converged attempt, in the present steps. Zero after a turn.
  int cuts = 0;
};

/// Walks along a load history, halving the steps that fail and letting them grow again.
class PathFollower {
 public:
  /// Solves and commits a step, or changes nothing and returns nothing.
  using Attempt = std::function<std::optional<MeanState>(const StepLoad&)>;

  /// `temperature` is the stress-free one, at which the path starts. A step is halved at most `mostCuts` times.
  PathFollower(std::vector<PathSegment> path, double temperature, int mostCuts);

  [[nodiscard]] bool finished() const { return position_.segment == static_cast<int>(path_.size()); }
  [[nodiscard]] PathPosition& position() { return position_; }

  /// A very small share of the next step, at once and at the same temperature. Its answer is the elastic one.
  [[nodiscard]] StepLoad nudge() const;

  /// Takes one whole step, in as many parts as it needs. If it fails, the position is that of the last converged part.
  [[nodiscard]] bool advance(const Attempt& attempt);

 private:
  [[nodiscard]] StepLoad loadAfter(double stride) const;
  void enterNextSegment();

  std::vector<PathSegment> path_;
  double stressFree_, leastStride_;
  PathPosition position_;
};

}  // namespace tomomech
