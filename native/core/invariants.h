#pragma once
#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/voigt.h"

namespace tomomech {

// Scalars of a symmetric tensor, given by its tensor components in Voigt order.

inline double vonMises(const Voigt& tensor) {
  const auto square = [](double value) { return value * value; };
  const double normal = square(tensor[0] - tensor[1]) + square(tensor[1] - tensor[2]) + square(tensor[2] - tensor[0]);
  return std::sqrt(normal / 2 + 3 * (square(tensor[3]) + square(tensor[4]) + square(tensor[5])));
}

/// The mean normal stress over the von Mises stress, held to ±10 where that vanishes.
inline double triaxiality(const Voigt& stress) {
  const double mean = (stress[0] + stress[1] + stress[2]) / 3;
  return mean == 0 ? 0 : mean / std::max(vonMises(stress), std::abs(mean) / 10);
}

/// The largest or smallest eigenvalue, from the Lode angle.
inline double principal(const Voigt& tensor, bool largest) {
  const double mean = (tensor[0] + tensor[1] + tensor[2]) / 3;
  const double radius = vonMises(tensor) / 3;
  if (radius == 0) return mean;
  const double xx = (tensor[0] - mean) / radius;
  const double yy = (tensor[1] - mean) / radius;
  const double zz = (tensor[2] - mean) / radius;
  const double yz = tensor[3] / radius;
  const double xz = tensor[4] / radius;
  const double xy = tensor[5] / radius;
  const double determinant = xx * yy * zz + 2 * yz * xz * xy - xx * yz * yz - yy * xz * xz - zz * xy * xy;
  const double angle = std::acos(std::clamp(determinant / 2, -1.0, 1.0)) / 3;
  return mean + 2 * radius * std::cos(largest ? angle : angle + 2 * std::numbers::pi / 3);
}

}  // namespace tomomech
