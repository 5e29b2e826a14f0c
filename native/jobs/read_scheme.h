#pragma once
#include "jobs/jobs.h"
#include "discretisation/spectral/strain_scheme.h"

namespace tomomech {

/// From the keys `strains` and `hourglass` of a job.
inline StrainScheme readStrainScheme(const Json& job) {
  const Json& scheme = job.at("strains");
  return {readChoice<Derivative>(scheme.at("derivative"),
                                 {"spectral", "central", "forward", "staggered", "element", "voxel-average"}),
          readChoice<Nyquist>(scheme.value("nyquist", "stress-free"), {"stress-free", "kept", "dropped"}),
          job.at("hourglass"), scheme.value("aliases", 0)};
}

}  // namespace tomomech
