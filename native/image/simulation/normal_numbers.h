#pragma once
#include <cmath>
#include <numbers>
#include <random>

namespace tomomech {

/// Box–Muller by hand: the standard fixes the generator's sequence but not std::normal_distribution's.
inline double standardNormal(std::mt19937_64& generator) {
  const auto uniform = [&] { return (static_cast<double>(generator() >> 11U) + 0.5) * 0x1p-53; };
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

}  // namespace tomomech
