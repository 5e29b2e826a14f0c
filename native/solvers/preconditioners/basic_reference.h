#pragma once
#include <algorithm>
#include <cmath>
#include <span>

#include "core/voigt.h"

namespace tomomech {

/// The most that the moduli exceed a reference by under any strain, by power iteration.
inline double largestRatio(int components, const Moduli& moduli, const Lame& reference) {
  const auto [lambda, mu] = reference;
  Voigt strain = {1, 0.7, -0.4, 0.3, 0.2, 0.1};
  double ratio = 0;
  for (int round = 0; round < 30; ++round) {
    const Voigt stress = multiply(moduli, strain);
    const double swelling = lambda / (3 * lambda + 2 * mu) * (stress[0] + stress[1] + stress[2]);
    double squares = 0;
    for (int entry = 0; entry < 6; ++entry) {
      strain[entry] = components == 3 && entry < 3 ? (stress[entry] - swelling) / (2 * mu) : stress[entry] / mu;
      squares += strain[entry] * strain[entry];
    }
    ratio = std::sqrt(squares);
    for (double& part : strain) part /= ratio;
  }
  return ratio;
}

/// A fixed point diverges where a solid is twice as stiff as its reference, as an anisotropic one may be.
inline Lame raisedForAnisotropy(int components, std::span<const Moduli> materials, const Lame& reference) {
  double factor = 1;
  for (const Moduli& moduli : materials) {
    if (!isIsotropic(components, moduli)) factor = std::max(factor, largestRatio(components, moduli, reference) / 1.9);
  }
  return {factor * reference.lambda, factor * reference.mu};
}

/// The reference of Moulinec and Suquet 1998: midway between the extreme Lamé constants of the solids.
inline Lame basicReference(int components, std::span<const Moduli> materials) {
  Lame least{HUGE_VAL, HUGE_VAL};
  Lame most{-HUGE_VAL, 0};
  for (const Moduli& moduli : materials) {
    const auto [lambda, mu] = isotropicPart(components, moduli);
    if (mu == 0) continue;
    least = {std::min(least.lambda, lambda), std::min(least.mu, mu)};
    most = {std::max(most.lambda, lambda), std::max(most.mu, mu)};
  }
  return raisedForAnisotropy(components, materials, {(least.lambda + most.lambda) / 2, (least.mu + most.mu) / 2});
}

}  // namespace tomomech
