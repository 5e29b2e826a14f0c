#pragma once
#include "materials/boxels/cell_model.h"
#include "solvers/linear/method.h"
#include "solvers/preconditioners/basic_reference.h"

namespace tomomech {

inline Lame referenceOf(ReferenceRule rule, int components, const CellModel& model) {
  if (rule == ReferenceRule::mean) return isotropicPart(components, model.mean);
  const Lame middle = basicReference(components, model.moduli);
  if (rule == ReferenceRule::middle) return middle;
  if (rule == ReferenceRule::identity) return {0, middle.mu};
  const double bulkShare = components == 3 ? 2.0 / 3 : 0;
  std::array<double, 2> bulk = {HUGE_VAL, 0};
  std::array<double, 2> shear = bulk;
  for (const Moduli& moduli : model.moduli) {
    const auto [lambda, mu] = isotropicPart(components, moduli);
    if (mu == 0) continue;
    bulk = {std::min(bulk[0], lambda + bulkShare * mu), std::max(bulk[1], lambda + bulkShare * mu)};
    shear = {std::min(shear[0], mu), std::max(shear[1], mu)};
  }
  if (rule == ReferenceRule::stiffest)
    return raisedForAnisotropy(components, model.moduli, {bulk[1] - bulkShare * shear[1], shear[1]});
  const double mu = std::sqrt(shear[0] * shear[1]);
  return {std::sqrt(bulk[0] * bulk[1]) - bulkShare * mu, mu};
}

}  // namespace tomomech
