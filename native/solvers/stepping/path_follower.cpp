#include "solvers/stepping/path_follower.h"

#include <algorithm>
#include <cmath>

namespace tomomech {
namespace {

/// What one step of a segment changes of the quantities that it prescribes.
Vector<13> stepOf(const PathSegment& segment, const PathPosition& at) {
  Vector<13> change;
  change << segment.control.heldPart(segment.end.strain - at.start.strain),
      segment.control.freePart(segment.end.stress - at.start.stress),
      segment.temperature.value_or(at.startTemperature) - at.startTemperature;
  return change / segment.steps;
}

}  // namespace

PathFollower::PathFollower(std::vector<PathSegment> path, double temperature, int mostCuts)
    : path_(std::move(path)), stressFree_(temperature), leastStride_(std::ldexp(1.0, -mostCuts)) {
  position_.temperature = position_.startTemperature = temperature;
}

StepLoad PathFollower::loadAfter(double stride) const {
  const PathPosition& at = position_;
  const PathSegment& segment = path_[at.segment];
  const double share = (at.step + at.within + stride) / segment.steps;
  const double temperature = std::lerp(at.startTemperature, segment.temperature.value_or(at.startTemperature), share);
  return {segment.control,
          {(1 - share) * at.start.strain + share * segment.end.strain,
           (1 - share) * at.start.stress + share * segment.end.stress},
          {stride * segment.seconds / segment.steps, temperature, temperature - stressFree_},
          at.lastStride > 0 ? stride / at.lastStride : 0,
          at.within + stride == 1};
}

StepLoad PathFollower::nudge() const {
  StepLoad load = loadAfter(1e-4);
  load.increment = {0, position_.temperature, position_.temperature - stressFree_};
  return load;
}

bool PathFollower::advance(const Attempt& attempt) {
  PathPosition& at = position_;
  // Strides are powers of two, so these sums are exact.
  for (bool justCut = false; at.within < 1;) {
    const double stride = std::min(at.stride, 1 - at.within);
    const StepLoad load = loadAfter(stride);
    if (const std::optional<MeanState> reached = attempt(load)) {
      at.reached = *reached;
      at.time += load.increment.seconds;
      at.temperature = load.increment.temperature;
      at.within += stride;
      at.lastStride = stride;
      if (!justCut) at.stride = std::min(1.0, 2 * at.stride);
      justCut = false;
    } else {
      if (stride <= leastStride_) return false;
      at.stride = std::exp2(std::ceil(std::log2(stride)) - 1);
      ++at.cuts;
      justCut = true;
    }
  }
  at.within = 0;
  if (++at.step == path_[at.segment].steps) enterNextSegment();
  return true;
}

void PathFollower::enterNextSegment() {
  PathPosition& at = position_;
  const PathSegment& done = path_[at.segment];
  const Vector<13> before = stepOf(done, at);
  // A prescribed stress goes on from its exact value, and not from what the solver's tolerance left of it.
  at.start = {at.reached.strain, done.control.heldPart(at.reached.stress) + done.control.freePart(done.end.stress)};
  at.startTemperature = at.temperature;
  at.step = 0;
  ++at.segment;
  if (finished()) return;
  const Vector<13> after = stepOf(path_[at.segment], at);
  const bool straightOn =
      done.control.isLike(path_[at.segment].control) && before.dot(after) > (1 - 1e-6) * before.norm() * after.norm();
  at.lastStride = straightOn ? at.lastStride * before.norm() / after.norm() : 0;
}

}  // namespace tomomech
