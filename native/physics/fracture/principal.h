#pragma once
#include "materials/laws/tensors.h"
#include "parallel/row_field.h"

namespace tomomech {

inline Floats positivePart(const Floats& values) { return values > 0 ? values : Floats{}; }

/// The eigenvalues of symmetric tensors, largest first, from their tensor components in Voigt order.
inline std::array<Floats, 3> principalValues(std::array<Floats, 6> tensor) {
  const Floats mean = (tensor[0] + tensor[1] + tensor[2]) * (1.0F / 3);
  Floats squares = Floats{} + 1e-36F;
  for (int axis = 0; axis < 3; ++axis) {
    tensor[axis] -= mean;
    squares += tensor[axis] * tensor[axis] + 2 * tensor[axis + 3] * tensor[axis + 3];
  }
  const Floats radius = rootOf(squares * (1.0F / 6));
  const Floats inverse = 1 / radius;
  for (Floats& entry : tensor) entry *= inverse;
  const auto& [xx, yy, zz, yz, xz, xy] = tensor;
  // This is cos 3θ, and the largest value lies at cos θ. Newton's method finds cos θ/2 from cos 3θ/2, where it is
  // regular.
  const Floats triple = (xx * yy * zz + 2 * yz * xz * xy - xx * yz * yz - yy * xz * xz - zz * xy * xy) * 0.5F;
  const Floats target = rootOf(positivePart(0.5F + 0.5F * triple));
  Floats half = 0.8660254F + 0.14F * target;
  for (int step = 0; step < 2; ++step) half -= ((4 * half * half - 3) * half - target) / (12 * half * half - 3);
  const Floats cosine = 2 * half * half - 1;
  const Floats sine = rootOf(positivePart(3 - 3 * cosine * cosine));
  return {mean + 2 * radius * cosine, mean + radius * (sine - cosine), mean - radius * (sine + cosine)};
}

/// Of one Mandel vector.
inline float largestPrincipal(const Vector<6>& mandel) {
  std::array<Floats, 6> tensor{};
  for (int entry = 0; entry < 6; ++entry) tensor[entry] += static_cast<float>(mandel[entry] / mandelWeight(entry));
  return principalValues(tensor)[0][0];
}

}  // namespace tomomech
