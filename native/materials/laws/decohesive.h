#pragma once
#include <memory>

#include "materials/laws/law.h"

namespace tomomech {

/// Any solid, in series with a viscous opening and sliding across a plane (Sharma et al. 2020). Each flows at
/// rate ⟨|traction| / strength − 1⟩². There is no contact: the opening also yields in compression.
///
/// The caller writes the plane, its strengths and its rate into the state. With a zero rate it is the solid alone.
class Decohesive final : public Law<6> {
 public:
  /// Positions in the state. The solid's own follows them.
  enum Entry : std::uint8_t {
    kNormal = 0,
    kStrengths = 3,  ///< Against opening and against sliding, in MPa.
    kRate = 5,       ///< In 1/s.
    kStrain = 6,     ///< What has opened and slid, as a Mandel vector.
    kTravel = 12,    ///< The sum of all opening and sliding, without closing.
    kWork = 13,      ///< What they have dissipated, in MPa.
    kStress = 14,    ///< As a Mandel vector.
    kLoss = 20,      ///< The share of the stress that is not passed on.
    kOwnSize = 21,
  };

  explicit Decohesive(std::unique_ptr<Law<6>> solid) : solid_(std::move(solid)) {}

  [[nodiscard]] int stateSize() const override { return kOwnSize + solid_->stateSize(); }
  [[nodiscard]] bool respond(const Vector<6>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<6>& stress, Matrix<6>* tangent) const noexcept override;
  [[nodiscard]] double accumulatedStrain(const double* state) const override {
    return solid_->accumulatedStrain(state + kOwnSize);
  }
  [[nodiscard]] Lame elasticPart() const override { return solid_->elasticPart(); }

 private:
  [[nodiscard]] bool separate(const Vector<6>& strain, const Increment& increment, const double* committed,
                              double* trial, Vector<6>& stress, Matrix<6>* tangent) const;

  std::unique_ptr<Law<6>> solid_;
};

}  // namespace tomomech
