#pragma once
// Load histories, as app/engine/load-jobs.ts states them.
#include "jobs/jobs.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

/// From six tensor components.
inline Vector<6> readMandel(const Json& tensor) {
  return Vector<6>::NullaryExpr(
      [&](Index entry) { return mandelWeight(static_cast<int>(entry)) * tensor.at(entry).get<double>(); });
}

inline Voigt tensorComponents(const Vector<6>& mandel) {
  Voigt tensor{};
  for (int entry = 0; entry < 6; ++entry) tensor[entry] = mandel[entry] / mandelWeight(entry);
  return tensor;
}

inline std::vector<PathSegment> readPath(const Json& path) {
  std::vector<PathSegment> segments;
  for (const Json& given : path) {
    MixedControl control;
    for (const Json& direction : given.at("held")) control.hold(readMandel(direction));
    segments.push_back(
        {control,
         {readMandel(given.at("strain")), readMandel(given.at("stress"))},
         given.at("steps"),
         given.at("seconds"),
         given.contains("temperature") ? std::optional(given.at("temperature").get<double>()) : std::nullopt});
  }
  return segments;
}

}  // namespace tomomech
