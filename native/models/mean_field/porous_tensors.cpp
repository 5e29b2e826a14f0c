#include "models/mean_field/porous_tensors.h"

#include <Eigen/LU>

#include "core/dense.h"
#include "models/mean_field/ellipsoid.h"

namespace tomomech {
namespace {

Matrix<6> orthotropicInverse(const Matrix<6>& matrix) {
  Matrix<6> inverse = Matrix<6>::Zero();
  inverse.topLeftCorner<3, 3>() = Matrix<3>(matrix.topLeftCorner<3, 3>()).inverse();
  inverse.diagonal().tail<3>() = matrix.diagonal().tail<3>().cwiseInverse();
  return inverse;
}

}  // namespace

PorousTensors::PorousTensors(double porosity, const Vector<6>& shape) : porosity_(porosity), shape_(fromMandel(shape)) {
  const Eigenpairs principal = eigenpairsOf(shape_);
  const Matrix<3>& axes = principal.vectors;
  moments_ = normalMoments(principal.values);
  normals_ = axes * Vector<3>(moments_.rowwise().sum()).asDiagonal() * axes.transpose();
  rotation_ = mandelRotation(axes);
  yield_ = variational_ = isotropicMatrix({-0.5, 0.75}) + 3 * poreCompliance(0.5);
  // This makes the yield stress under pressure that of a hollow sphere.
  const double correction = (1 - porosity) / (std::sqrt(porosity) * std::log(porosity));
  yield_.topLeftCorner<3, 3>().array() += (correction * correction - 1) * variational_.topLeftCorner<3, 3>().sum() / 9;
}

Matrix<6> PorousTensors::poreCompliance(double poisson) const {
  const double coupling = 2 * poisson / (1 - poisson);
  const Vector<3> second = moments_.rowwise().sum();
  Matrix<6> constraint = Matrix<6>::Zero();
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const double across = 1 - second[i] - second[j] + moments_(i, j);
      constraint(i, j) = coupling * across + 2 * (i == j ? across : moments_(i, j));
      if (i != j) constraint(6 - i - j, 6 - i - j) = 2 * (across + (1 + coupling) * moments_(i, j));
    }
  }
  return porosity_ / (1 - porosity_) * orthotropicInverse(constraint);
}

Matrix<6> PorousTensors::stiffness(const Lame& solid) const {
  const double poisson = solid.lambda / (2 * (solid.lambda + solid.mu));
  return orthotropicInverse(orthotropicInverse(isotropicMatrix(solid)) + poreCompliance(poisson) / solid.mu);
}

Matrix<6> PorousTensors::kinematic() const { return orthotropicInverse(variational_); }

double PorousTensors::equivalent(const Vector<6>& stress) const {
  const Vector<6> local = rotation_.transpose() * stress;
  return std::sqrt(local.dot(yield_ * local) / (1 - porosity_));
}

Vector<6> PorousTensors::flowDirection(const Vector<6>& stress) const {
  return rotation_ * (yield_ * (rotation_.transpose() * stress)) / ((1 - porosity_) * equivalent(stress));
}

Vector<6> PorousTensors::plasticPoreStrain(const Vector<6>& plastic) const {
  const Vector<6> stress = rotation_ * (orthotropicInverse(yield_) * (rotation_.transpose() * plastic));
  return (plastic - 1.5 * deviator(stress)) / porosity_;
}

// The spin of the axes is singular where two of them are equal. That of the shape tensor never is.
Vector<6> PorousTensors::shapeRate(const Vector<6>& poreStrain) const {
  const Matrix<3> stretch = fromMandel(poreStrain);
  const Matrix<3> gradient = stretch + (1 - porosity_) * (stretch * normals_ - normals_ * stretch);
  return 2 * toMandel((gradient - stretch.trace() / 3 * Matrix<3>::Identity()) * shape_);
}

}  // namespace tomomech
