#pragma once
#include "materials/laws/wrapped_law.h"

namespace tomomech {

/// Any small-strain law at finite strain: it is given the Lagrangian logarithmic strain ½ ln FᵀF, and its stress is
/// taken as the conjugate of that (Miehe, Apel and Lambrecht 2002). Plastic flow then keeps the volume exactly.
/// The tangent is symmetric where that of the inner law is.
class Logarithmic final : public WrappedLaw<9, 6> {
 public:
  using WrappedLaw::WrappedLaw;

  [[nodiscard]] bool respond(const Vector<9>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<9>& stress, Matrix<9>* tangent) const noexcept override;
};

}  // namespace tomomech
