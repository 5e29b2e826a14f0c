#include "materials/laws/logarithmic.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "core/dense.h"
#include "materials/laws/tensors.h"

namespace tomomech {
namespace {

// In the principal axes, the derivatives of a function of a tensor are its divided differences (Daleckii and Krein
// 1965). Here the function is ½ ln(1 + x), and `values` are the eigenvalues of FᵀF − I in rising order.

Matrix<3> firstDifferences(const Vector<3>& values) {
  Matrix<3> differences;
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j) {
      const double gap = values[j] - values[i];
      const double base = 1 + values[i];
      differences(i, j) = differences(j, i) = gap < 1e-100 ? 0.5 / base : 0.5 * std::log1p(gap / base) / gap;
    }
  }
  return differences;
}

std::array<Matrix<3>, 3> secondDifferences(const Vector<3>& values, const Matrix<3>& first) {
  std::array<Matrix<3>, 3> differences;
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j) {
      for (int k = j; k < 3; ++k) {
        const double gap = values[k] - values[i];
        const double mean = 1 + (values[i] + values[j] + values[k]) / 3;
        // Here the quotient's rounding error and the limit's truncation error are both near 10⁻¹¹.
        const double value = gap < 1e-5 * mean ? -0.25 / (mean * mean) : (first(j, k) - first(i, j)) / gap;
        differences[i](j, k) = differences[i](k, j) = differences[j](i, k) = value;
        differences[j](k, i) = differences[k](i, j) = differences[k](j, i) = value;
      }
    }
  }
  return differences;
}

}  // namespace

bool Logarithmic::respond(const Vector<9>& strain, const Increment& increment, const double* committed, double* trial,
                          Vector<9>& stress, Matrix<9>* tangent) const noexcept {
  const Matrix<3> deformation = deformationOf(strain);
  const double volume = deformation.determinant();
  if (!std::isfinite(volume) || volume <= 0) return false;
  // Leaving out the identity keeps the digits of a small strain.
  const Matrix<3> gradient = fromRows(strain);
  const Matrix<3> stretching = gradient + gradient.transpose() + gradient.transpose() * gradient;
  const Eigenpairs principal = eigenpairsOf(stretching);
  const Vector<3>& values = principal.values;
  const Matrix<3>& axes = principal.vectors;
  if (std::isnan(values[0]) || values[0] <= -1) return false;

  const Vector<3> logarithms = 0.5 * values.array().log1p();
  const Vector<6> innerStrain = toMandel(axes * logarithms.asDiagonal() * axes.transpose());
  Vector<6> innerStress;
  Matrix<6> innerTangent;
  Matrix<6>* const wanted = tangent == nullptr ? nullptr : &innerTangent;
  if (!inner().respond(innerStrain, increment, committed, trial, innerStress, wanted)) return false;

  const Matrix<3> first = firstDifferences(values);
  const Matrix<3> conjugate = axes.transpose() * fromMandel(innerStress) * axes;
  const Matrix<3> secondPiola = axes * (2 * first.cwiseProduct(conjugate)) * axes.transpose();
  stress = toRows(deformation * secondPiola);
  if (tangent == nullptr) return true;

  const std::array<Matrix<3>, 3> second = secondDifferences(values, first);
  const Matrix<3> images = deformation * axes;
  Eigen::Matrix<double, 6, 9> strainRate;
  for (int entry = 0; entry < 9; ++entry) {
    const Matrix<3> half = images.row(entry / 3).transpose() * axes.row(entry % 3);
    const Matrix<3> change = half + half.transpose();
    strainRate.col(entry) = toMandel(axes * first.cwiseProduct(change) * axes.transpose());
    Matrix<3> turning = Matrix<3>::Zero();
    for (int k = 0; k < 3; ++k) turning += second[k].cwiseProduct(conjugate.col(k).lazyProduct(change.row(k)));
    Matrix<3> geometric = images * (2 * (turning + turning.transpose())) * axes.transpose();
    geometric.row(entry / 3) += secondPiola.row(entry % 3);
    tangent->col(entry) = toRows(geometric);
  }
  const Eigen::Matrix<double, 6, 9> stressRate = innerTangent.lazyProduct(strainRate);
  *tangent += strainRate.transpose().lazyProduct(stressRate);
  return true;
}

}  // namespace tomomech
