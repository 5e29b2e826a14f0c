#pragma once
#include <Eigen/Core>
#include <numbers>
#include <vector>

namespace tomomech {

/// Unit vectors that cover the hemisphere of positive z evenly, on a Fibonacci spiral.
inline std::vector<Eigen::Vector3d> spreadDirections(int count) {
  std::vector<Eigen::Vector3d> directions;
  for (int sample = 0; sample < count; ++sample) {
    const double height = (sample + 0.5) / count;
    const double angle = 2 * std::numbers::pi * std::numbers::phi * sample;
    const double radius = std::sqrt(1 - height * height);
    directions.emplace_back(radius * std::cos(angle), radius * std::sin(angle), height);
  }
  return directions;
}

}  // namespace tomomech
