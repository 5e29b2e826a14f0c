#pragma once
#include "jobs/jobs.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

/// From six tensor components.
inline Vector<6> readMandel(const Voigt& tensor) {
  Vector<6> mandel;
  for (int entry = 0; entry < 6; ++entry) mandel[entry] = mandelWeight(entry) * tensor[entry];
  return mandel;
}

inline Voigt tensorComponents(const Vector<6>& mandel) {
  Voigt tensor{};
  for (int entry = 0; entry < 6; ++entry) tensor[entry] = mandel[entry] / mandelWeight(entry);
  return tensor;
}

inline protocol::MeanState describeState(const MeanState& state) {
  return {.strain = tensorComponents(state.strain), .stress = tensorComponents(state.stress)};
}

inline std::vector<PathSegment> readPath(const std::vector<protocol::EngineSegment>& path) {
  std::vector<PathSegment> segments;
  for (const protocol::EngineSegment& given : path) {
    MixedControl control;
    for (const Voigt& direction : given.held) control.hold(readMandel(direction));
    segments.push_back(
        {control, {readMandel(given.strain), readMandel(given.stress)}, given.steps, given.seconds, given.temperature});
  }
  return segments;
}

}  // namespace tomomech
