#pragma once
#include <array>
#include <cmath>
#include <utility>

#include "solvers/krylov/conjugate_gradient.h"

namespace tomomech {

/// `residual` is the load less the operator's answer to the solution, and `corrected` what the preconditioner makes of
/// it. Both are used up. The spare fields may hold any finite values.
template <class Field>
struct MinresFields {
  Field &solution, &residual, &corrected;
  std::array<Field, 4>& spare;
};

/// The minimal residual method, MINRES (Paige and Saunders 1975), for a symmetric operator that need not be positive.
/// `product` is that of the residual and its correction, and `goesOn` is asked with it before each step.
///
/// Beside what `conjugateGradient` needs, a field has `combine(factors, to, first, second)`, which makes `to` the sum
/// of itself and the other two, each times its factor.
template <class Field>
void minres(Operator<Field>& system, Preconditioner<Field>& preconditioner, const MinresFields<Field>& fields,
            double product, const std::function<bool(double product)>& goesOn) {
  // Two Lanczos vectors, which are not normalised, and the last two directions of the solution.
  Field& lanczos = fields.residual;
  Field& corrected = fields.corrected;
  auto& [earlierLanczos, direction, earlierDirection, work] = fields.spare;
  struct Rotation {
    double cosine = 1, sine = 0;
  };
  Rotation last;
  Rotation beforeLast;
  double norm = std::sqrt(product);
  double earlierNorm = INFINITY;
  for (double left = norm; goesOn(left * left);) {
    const double diagonal = system.apply(corrected, work) / (norm * norm);
    combine({-norm / earlierNorm, 1 / norm, -diagonal / norm}, earlierLanczos, work, lanczos);
    std::swap(lanczos, earlierLanczos);
    const double nextNorm = std::sqrt(std::max(0.0, preconditioner.precondition(lanczos, work)));
    const double above = std::isinf(earlierNorm) ? 0 : norm;
    const double turned = last.cosine * diagonal - beforeLast.cosine * last.sine * above;
    const double pivot = std::hypot(turned, nextNorm);
    const double beside = std::isinf(earlierNorm) ? 0 : last.sine * diagonal + beforeLast.cosine * last.cosine * above;
    combine({-beforeLast.sine * above / pivot, 1 / (norm * pivot), -beside / pivot}, earlierDirection, corrected,
            direction);
    std::swap(direction, earlierDirection);
    std::swap(corrected, work);
    beforeLast = std::exchange(last, {turned / pivot, nextNorm / pivot});
    combine(1, fields.solution, last.cosine * left, direction);
    left *= -last.sine;
    earlierNorm = std::exchange(norm, nextNorm);
  }
}

}  // namespace tomomech
