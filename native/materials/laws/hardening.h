#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace tomomech {

/// A function's value and derivative at one point.
struct Sloped {
  double value, slope;
};

/// The yield stress against the accumulated plastic strain p: the sum of a constant, a linear term, Ludwik's power
/// term, Voce's saturating term and a table. It must never fall.
struct Hardening {
  double yieldStress = 0;
  double linear = 0;
  double powerModulus = 0, powerExponent = 1;
  double saturation = 0, saturationRate = 0;
  /// Pairs of p and added stress, with p rising from (0, 0). Linear in between, and constant after the last.
  std::vector<std::array<double, 2>> table;

  /// At p = 0 the power term's slope, which may be infinite, is left out.
  [[nodiscard]] Sloped at(double accumulated) const noexcept {
    Sloped sum{yieldStress + linear * accumulated, linear};
    if (powerModulus != 0 && accumulated > 0) {
      const double term = powerModulus * std::pow(accumulated, powerExponent);
      sum = {sum.value + term, sum.slope + powerExponent * term / accumulated};
    }
    if (saturation != 0) {
      const double term = -saturation * std::expm1(-saturationRate * accumulated);
      sum = {sum.value + term, sum.slope + saturationRate * (saturation - term)};
    }
    if (table.empty()) return sum;
    const auto after = std::partition_point(table.begin() + 1, table.end(),
                                            [&](const auto& point) { return point[0] <= accumulated; });
    const auto [strain, stress] = *(after - 1);
    const double slope = after == table.end() ? 0 : ((*after)[1] - stress) / ((*after)[0] - strain);
    return {sum.value + stress + slope * (accumulated - strain), sum.slope + slope};
  }
};

}  // namespace tomomech
