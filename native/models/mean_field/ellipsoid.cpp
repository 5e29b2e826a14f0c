#include "models/mean_field/ellipsoid.h"

#include <Eigen/LU>
#include <array>
#include <cmath>

namespace tomomech {
namespace {

constexpr int kRings = 16;
constexpr int kSpokes = 64;

/// Fejér's first rule, folded onto half its interval.
double ringWeight(double angle) {
  double sum = 1;
  for (int wave = 1; wave <= kRings; ++wave) sum -= 2 * std::cos(2 * wave * angle) / (4 * wave * wave - 1);
  return sum / kRings;
}

}  // namespace

Matrix<6> mandelRotation(const Matrix<3>& axes) {
  Matrix<6> rotation;
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j) {
      const int entry = strainIndex(3, i, j);
      rotation.col(entry) = mandelWeight(entry) * toMandel(axes.col(i) * axes.col(j).transpose());
    }
  }
  return rotation;
}

Matrix<6> hillTensor(const Ellipsoid& shape, const Matrix<6>& stiffness) {
  const Matrix<3> toNormal = shape.axes * shape.radii.cwiseInverse().asDiagonal();
  Matrix<6> sum = Matrix<6>::Zero();
  for (int ring = 0; ring < kRings; ++ring) {
    const double polar = std::numbers::pi * (ring + 0.5) / (2 * kRings);
    const double weight = ringWeight(polar) / kSpokes;
    for (int spoke = 0; spoke < kSpokes; ++spoke) {
      // No spoke may lie in the plane of two axes, where the normals of a flat shape turn over.
      const double azimuth = 2 * std::numbers::pi * (spoke + 0.5) / kSpokes;
      const Vector<3> normal = toNormal * Vector<3>(std::sin(polar) * std::cos(azimuth),
                                                    std::sin(polar) * std::sin(azimuth), std::cos(polar));
      Eigen::Matrix<double, 6, 3> waves;
      for (int axis = 0; axis < 3; ++axis) waves.col(axis) = toMandel(Vector<3>::Unit(axis) * normal.transpose());
      const Matrix<3> acoustic = waves.transpose() * stiffness * waves;
      sum += weight * waves * acoustic.inverse() * waves.transpose();
    }
  }
  return sum;
}

// The moments are integrals over s from 0 to ∞, which the trapezoidal rule in ln s gets to ten digits.
Matrix<3> normalMoments(const Vector<3>& squaredRadii) {
  constexpr int kNodes = 80;
  constexpr double kStep = 0.7;
  static const auto nodes = [] {
    std::array<double, kNodes> values{};
    for (int node = 0; node < kNodes; ++node) values[node] = std::exp(kStep * node - 32);
    return values;
  }();
  const Vector<3> scaled = squaredRadii / std::cbrt(squaredRadii.prod());
  Vector<3> second = Vector<3>::Zero();
  Vector<3> mixed = Vector<3>::Zero();
  for (const double s : nodes) {
    const Vector<3> shifted = scaled.array() + s;
    const double inverse = 1 / shifted.prod();
    const double weight = kStep * s * inverse * std::sqrt(inverse);
    second += weight / 2 * Vector<3>(shifted[1] * shifted[2], shifted[0] * shifted[2], shifted[0] * shifted[1]);
    mixed += weight * s / 4 * shifted;
  }
  Matrix<3> moments{{0, mixed[2], mixed[1]}, {mixed[2], 0, mixed[0]}, {mixed[1], mixed[0], 0}};
  const Vector<3> rest = second - moments.rowwise().sum();
  moments.diagonal() = rest;
  return moments;
}

}  // namespace tomomech
