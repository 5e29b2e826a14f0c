#pragma once
#include <optional>
#include <utility>
#include <vector>

#include "materials/laws/hardening.h"
#include "materials/laws/law.h"
#include "materials/laws/making.h"

namespace tomomech {

/// Armstrong and Frederick 1966: Ẋ = ⅔ modulus ε̇ᵖ − recall X ṗ. Several of them make the law of Chaboche 1986.
struct BackStress {
  double modulus, recall;
};

/// While it flows, the material carries Y + (share · Y + drag) (ṗ / rate)^exponent, where Y is the yield stress.
/// A share of 1 with no drag is the law of Perzyna 1966.
struct Overstress {
  double share, drag, rate, exponent;
};

/// Von Mises flow, by a backward Euler return. The state is the plastic strain (6), the accumulated plastic strain (1)
/// and each back stress (6). The tangent is not symmetric where a back stress with recall lies off the flow direction.
struct PlasticFlow {
  Hardening hardening;
  /// Prager's linear kinematic modulus, as a uniaxial slope. Its back stress follows from the plastic strain.
  double kinematic = 0;
  std::vector<BackStress> backStresses;
  std::optional<Overstress> overstress;

  static constexpr int kAccumulated = 6;
  static constexpr int kBackStresses = 7;

  [[nodiscard]] int stateSize() const { return kBackStresses + 6 * static_cast<int>(backStresses.size()); }

  /// The centre of the yield surface: Prager's back stress and all the others.
  [[nodiscard]] Vector<6> backStress(const double* state) const;

  /// Whether the yield stress is a straight line over the plastic strain, whatever its rate.
  [[nodiscard]] bool isLinear() const {
    return !overstress && hardening.powerModulus == 0 && hardening.saturation == 0 && hardening.table.empty();
  }

  /// Without back stresses: the step of plastic strain from a trial von Mises stress, and the fall of that stress less
  /// the flow stress for each unit of the step. `shear` is the spring's. Nothing, if the iteration fails.
  [[nodiscard]] std::optional<Sloped> radialStep(double shear, double trialStress, double accumulated,
                                                 double seconds) const noexcept;

  /// In series with an isotropic spring. The contract is that of `Law::respond`.
  [[nodiscard]] bool respond(const Lame& elastic, const Vector<6>& strain, double seconds, const double* committed,
                             double* trial, Vector<6>& stress, Matrix<6>* tangent) const noexcept;
};

/// J2 plasticity, and with an overstress, viscoplasticity.
class VonMises final : public Law<6> {
 public:
  VonMises(const Lame& elastic, PlasticFlow flow) : elastic_(elastic), flow_(std::move(flow)) {}

  [[nodiscard]] int stateSize() const override { return flow_.stateSize(); }

  [[nodiscard]] bool respond(const Vector<6>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<6>& stress, Matrix<6>* tangent) const noexcept override {
    return flow_.respond(elastic_, strain, increment.seconds, committed, trial, stress, tangent);
  }

  [[nodiscard]] double accumulatedStrain(const double* state) const override {
    return state[PlasticFlow::kAccumulated];
  }

  [[nodiscard]] Lame elasticPart() const override { return elastic_; }
  [[nodiscard]] std::optional<RadialLaw> asRadial() const override {
    return flow_.backStresses.empty() ? std::optional(RadialLaw{elastic_, &flow_}) : std::nullopt;
  }

 private:
  Lame elastic_;
  PlasticFlow flow_;
};

PlasticFlow plasticFlowOf(const auto& given) {
  PlasticFlow flow;
  flow.hardening = {given.yieldStress,
                    given.linear.value_or(0),
                    given.powerModulus.value_or(0),
                    given.powerExponent.value_or(1),
                    given.saturation.value_or(0),
                    given.saturationRate.value_or(0),
                    given.table.value_or(decltype(Hardening::table){})};
  flow.kinematic = given.kinematic.value_or(0);
  if (given.backStresses) {
    for (const auto& term : *given.backStresses) flow.backStresses.push_back({term.modulus, term.recall});
  }
  if (const auto& viscous = given.overstress)
    flow.overstress = Overstress{viscous->share, viscous->drag, viscous->rate, viscous->exponent};
  return flow;
}

auto makeLaw(LawKind<"von-mises"> /*kind*/, const auto& given) {
  return std::make_unique<VonMises>(lameOf(given), plasticFlowOf(given.flow));
}

}  // namespace tomomech
