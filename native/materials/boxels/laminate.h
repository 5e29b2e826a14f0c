#pragma once
#include <array>

#include "materials/laws/law.h"

namespace tomomech {

template <int Size>
struct LaminateDetails {
  std::array<Vector<Size>, 2> strains, stresses;  ///< Of each phase.
  Vector<3> traction;                             ///< For each area of the undeformed interface.
  int iterations = 0;
  int projections = 0;  ///< Newton steps that would have inverted a phase.
};

/// Two bonded layers, as the law of a composite boxel (Keshav, Fritzen and Kabel 2022). With the jump a, the normal N
/// and the first phase's fraction c, the phases have the strains ε + a⊗N / c and ε − a⊗N / (1 − c), symmetrised at
/// small strain. The jump makes their tractions equal.
///
/// The state is the jump (3), then the state of each phase. The committed jump is only a first guess, and may be
/// replaced by a better one. The tangent is symmetric where those of both phases are.
/// A laminate only refers to its laws, and is cheap enough to make for each call.
template <int Size>
class Laminate final : public Law<Size> {
 public:
  /// `fraction` lies strictly between 0 and 1. `normal` has unit length. `tolerance` is relative to the stresses.
  Laminate(const Law<Size>& first, const Law<Size>& second, double fraction, const Vector<3>& normal,
           double tolerance = 1e-10)
      : laws_{&first, &second}, fractions_{fraction, 1 - fraction}, tolerance_(tolerance) {
    normal_ = normal;
  }

  [[nodiscard]] int stateSize() const override { return stateOffset(1) + laws_[1]->stateSize(); }
  /// Where the state of phase 0 or 1 starts.
  [[nodiscard]] int stateOffset(int phase) const { return phase == 0 ? 3 : 3 + laws_[0]->stateSize(); }

  /// As `respond`, and tells what each phase carries.
  [[nodiscard]] bool resolve(const Vector<Size>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<Size>& stress, Matrix<Size>* tangent,
                             LaminateDetails<Size>& details) const noexcept;

  [[nodiscard]] bool respond(const Vector<Size>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<Size>& stress, Matrix<Size>* tangent) const noexcept override {
    LaminateDetails<Size> details;
    return resolve(strain, increment, committed, trial, stress, tangent, details);
  }

  /// The mean over both phases.
  [[nodiscard]] double accumulatedStrain(const double* state) const override {
    return fractions_[0] * laws_[0]->accumulatedStrain(state + stateOffset(0)) +
           fractions_[1] * laws_[1]->accumulatedStrain(state + stateOffset(1));
  }

  /// The mean over both phases, which is an upper bound.
  [[nodiscard]] Lame elasticPart() const override {
    const Lame first = laws_[0]->elasticPart();
    const Lame second = laws_[1]->elasticPart();
    return {fractions_[0] * first.lambda + fractions_[1] * second.lambda,
            fractions_[0] * first.mu + fractions_[1] * second.mu};
  }

 private:
  std::array<const Law<Size>*, 2> laws_;
  std::array<double, 2> fractions_;
  Vector<3> normal_;
  double tolerance_;
};

extern template class Laminate<6>;
extern template class Laminate<9>;

}  // namespace tomomech
