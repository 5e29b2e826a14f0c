#include "materials/laws/hyperelastic.h"

#include <Eigen/LU>
#include <cmath>

#include "materials/laws/hardening.h"
#include "materials/laws/tensors.h"

namespace tomomech {
namespace {

/// Fills a tangent from its entries ∂P(i, j) / ∂F(k, l).
template <class Entry>
void fill(Matrix<9>& tangent, const Entry& entry) {
  for (int k = 0; k < 3; ++k) {
    for (int l = 0; l < 3; ++l) {
#pragma GCC unroll 9
      for (int row = 0; row < 9; ++row) tangent(row, 3 * k + l) = entry(row / 3, row % 3, k, l);
    }
  }
}

constexpr double delta(int i, int j) { return i == j ? 1 : 0; }

Sloped evaluate(const InvariantTerm& term, double invariant) {
  const double x = invariant - 3;
  // The slope grows as 1/√x, but the tangent takes it times a factor of order x.
  if (term.amplitude == 0 || x < 1e-15) return {term.constant, 0};
  const double rise = -std::expm1(-term.decay * x);
  const double scale = term.amplitude / std::sqrt(x);
  return {term.constant + scale * rise, scale * (term.decay * (1 - rise) - rise / (2 * x))};
}

}  // namespace

bool NeoHooke::respond(const Vector<9>& strain, const Increment& /*increment*/, const double* /*committed*/,
                       double* /*trial*/, Vector<9>& stress, Matrix<9>* tangent) const noexcept {
  const Matrix<3> deformation = deformationOf(strain);
  const double volume = deformation.determinant();
  if (!std::isfinite(volume) || volume <= 0) return false;
  const Matrix<3> dual = deformation.inverse().transpose();
  const double squeeze = elastic_.mu - elastic_.lambda * std::log(volume);
  stress = toRows(elastic_.mu * deformation - squeeze * dual);
  if (tangent == nullptr) return true;
  fill(*tangent, [&](int i, int j, int k, int l) {
    return elastic_.lambda * dual(i, j) * dual(k, l) + squeeze * dual(i, l) * dual(k, j);
  });
  tangent->diagonal().array() += elastic_.mu;
  return true;
}

bool Rubber::respond(const Vector<9>& strain, const Increment& /*increment*/, const double* /*committed*/,
                     double* /*trial*/, Vector<9>& stress, Matrix<9>* tangent) const noexcept {
  const Matrix<3> deformation = deformationOf(strain);
  const double volume = deformation.determinant();
  if (!std::isfinite(volume) || volume <= 0) return false;
  const Matrix<3> dual = deformation.inverse().transpose();
  const Matrix<3> right = deformation.transpose() * deformation;
  const double trace = right.trace();
  const double split = bulk_ > 0 ? 1 : 0;
  const double scale = bulk_ > 0 ? 1 / std::cbrt(volume * volume) : 1;
  const double firstInvariant = scale * trace;
  const double secondInvariant = scale * scale * (trace * trace - right.squaredNorm()) / 2;
  const Sloped first = evaluate(first_, firstInvariant);
  const Sloped second = evaluate(second_, secondInvariant);

  // The derivatives of the isochoric invariants by F: first at a fixed J, then in full.
  const Matrix<3> firstPart = 2 * scale * deformation;
  const Matrix<3> secondPart = 2 * scale * scale * (trace * deformation - deformation * right);
  const Matrix<3> firstRate = firstPart - split * 2 * firstInvariant / 3 * dual;
  const Matrix<3> secondRate = secondPart - split * 4 * secondInvariant / 3 * dual;
  const double pressure = bulk_ * volume * (volume - 1);
  stress = toRows(first.value * firstRate + second.value * secondRate + pressure * dual);
  if (tangent == nullptr) return true;

  const Matrix<3> left = deformation * deformation.transpose();
  const Matrix<3> coupling = split * (2 * first.value * firstPart + 4 * second.value * secondPart) / 3;
  const double firstWork = split * first.value * firstInvariant;
  const double secondWork = split * second.value * secondInvariant;
  const double straight = (4 * firstWork + 16 * secondWork) / 9 + bulk_ * volume * (2 * volume - 1);
  const double crossed = (2 * firstWork + 4 * secondWork) / 3 - pressure;
  const double secondWeight = 2 * scale * scale * second.value;
  fill(*tangent, [&](int i, int j, int k, int l) {
    const double curvature = 2 * deformation(i, j) * deformation(k, l) - deformation(i, l) * deformation(k, j) -
                             delta(i, k) * right(j, l) - left(i, k) * delta(j, l);
    return secondWeight * curvature + first.slope * firstRate(i, j) * firstRate(k, l) +
           second.slope * secondRate(i, j) * secondRate(k, l) - coupling(i, j) * dual(k, l) +
           dual(i, j) * (straight * dual(k, l) - coupling(k, l)) + crossed * dual(i, l) * dual(k, j);
  });
  tangent->diagonal().array() += 2 * scale * first.value + secondWeight * trace;
  return true;
}

}  // namespace tomomech
