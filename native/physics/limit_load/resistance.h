#pragma once
#include <array>
#include <cmath>

#include "physics/limit_load/admm.h"

namespace tomomech {

/// A crack with the normal m costs ‖G m‖ for each area, where G has one eigenvalue for `axis` and one across it.
struct Resistance {
  /// On the three upper faces of a cell, and then on the three lower ones.
  using Faces = std::array<double, 6>;

  double along = 0, across = 0;
  std::array<double, 3> axis = {1, 0, 0};

  [[nodiscard]] bool isIsotropic() const { return along == across; }

  [[nodiscard]] double cost(const Faces& cut) const {
    const auto [parallel, rest] = squares(cut);
    return std::sqrt(along * along * parallel + across * across * rest);
  }

  /// The nearest flow with ‖G⁻¹ flow‖ ≤ 1. Both eigenvalues must be positive.
  [[nodiscard]] Faces limit(Faces flow) const {
    const auto [parallel, rest] = squares(flow);
    const std::array<double, 2> rates = {1 / (along * along), 1 / (across * across)};
    const double multiplier = ellipsoidMultiplier<2>({parallel * rates[0], rest * rates[1]}, rates);
    const double keptAlong = 1 / (1 + multiplier * rates[0]);
    const double keptAcross = 1 / (1 + multiplier * rates[1]);
    for (const int side : {0, 3}) {
      const double part = (keptAlong - keptAcross) * component(flow, side);
      for (int entry = 0; entry < 3; ++entry) flow[side + entry] = keptAcross * flow[side + entry] + part * axis[entry];
    }
    return flow;
  }

 private:
  [[nodiscard]] double component(const Faces& values, int side) const {
    return values[side] * axis[0] + values[side + 1] * axis[1] + values[side + 2] * axis[2];
  }

  /// Of the parts along the axis and across it.
  [[nodiscard]] std::array<double, 2> squares(const Faces& values) const {
    double all = 0;
    for (const double value : values) all += value * value;
    const double parallel = component(values, 0) * component(values, 0) + component(values, 3) * component(values, 3);
    return {parallel, std::max(0.0, all - parallel)};
  }
};

}  // namespace tomomech
