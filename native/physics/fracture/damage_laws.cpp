#include "physics/fracture/damage_laws.h"

namespace tomomech {
namespace {

/// The crack holds 3G/8 (d/ℓ + ℓ|∇d|²) in each volume with a threshold (AT1), and G/2 (d²/ℓ + ℓ|∇d|²) without (AT2).
class PhaseField final : public DamageLaw {
 public:
  PhaseField(const PlainCells& cells, bool periodic, const std::vector<PhaseFieldPhase>& phases, bool hasThreshold)
      : cells_(cells), diffusion_(cells, periodic, [&](Index offset) {
          const auto [energy, length] = phases[cells.materials[offset]];
          return Diffusion::Cell{(hasThreshold ? 0.75 : 1) * energy * length, length};
        }) {
    for (const auto [energy, length] : phases) {
      const double density = energy > 0 ? energy / length : 0;
      terms_.push_back(hasThreshold ? Terms{0.375 * density, 0} : Terms{0, density});
    }
  }

  [[nodiscard]] Traits traits() const override { return {true, true, 0.85, 1}; }

  void update(const std::vector<float>& energy, double gain, const std::vector<double>& committed,
              std::vector<double>& damage, double tolerance) override {
    diffusion_.relax(damage, tolerance, [&](const Diffusion::Stencil& at) {
      const Terms& terms = terms_[cells_.materials[at.offset]];
      const double drive = terms.constant + terms.linear > 0 ? 2 * gain * energy[at.offset] : 0;
      const double balanced = (drive - terms.constant + at.pull) / (drive + terms.linear + at.conductance + 1e-100);
      return std::min(1.0, std::max(committed[at.offset], at.toward(balanced)));
    });
  }

 private:
  /// Of the local resistance to more damage.
  struct Terms {
    double constant, linear;
  };

  const PlainCells& cells_;
  Diffusion diffusion_;
  std::vector<Terms> terms_;
};

/// With f = 1 − damage and its smoothed copy φ, damage grows so that f ψ + α f (f − φ) ≤ r.
class GradientDamage final : public DamageLaw {
 public:
  GradientDamage(const PlainCells& cells, bool periodic, const GradientDamageSettings& settings)
      : cells_(cells),
        thresholds_(settings.thresholds),
        coupling_(settings.length > 0 ? settings.coupling : 0),
        diffusion_(cells, periodic,
                   [&](Index offset) {
                     const double length = cells.materials[offset] == 0 ? 0 : settings.length;
                     return Diffusion::Cell{length * length, length};
                   }),
        smoothed_(cells.count(), 1) {}

  /// Its damage gathers in single cells, which the higher modes would prop up: they raise the peak by 6 %.
  [[nodiscard]] Traits traits() const override { return {false, false, 0.9, 0.01}; }

  void update(const std::vector<float>& energy, double gain, const std::vector<double>& committed,
              std::vector<double>& damage, double tolerance) override {
    diffusion_.relax(smoothed_, tolerance, [&](const Diffusion::Stencil& at) {
      const double threshold = thresholds_[cells_.materials[at.offset]];
      // The positive root of α f² + excess f − r, in the form that is safe for α = 0.
      const double excess = gain * energy[at.offset] - coupling_ * at.value;
      const double root = excess + std::sqrt(excess * excess + 4 * coupling_ * threshold);
      const double before = 1 - committed[at.offset];
      const double kept = threshold > 0 && root * before > 2 * threshold ? 2 * threshold / root : before;
      damage[at.offset] = 1 - kept;
      return at.toward((kept + at.pull) / (1 + at.conductance));
    });
  }

 private:
  const PlainCells& cells_;
  std::vector<double> thresholds_;
  double coupling_;
  Diffusion diffusion_;
  std::vector<double> smoothed_;
};

}  // namespace

std::unique_ptr<DamageLaw> makePhaseField(const PlainCells& cells, bool periodic,
                                          const std::vector<PhaseFieldPhase>& phases, bool hasThreshold) {
  return std::make_unique<PhaseField>(cells, periodic, phases, hasThreshold);
}

std::unique_ptr<DamageLaw> makeGradientDamage(const PlainCells& cells, bool periodic,
                                              const GradientDamageSettings& settings) {
  return std::make_unique<GradientDamage>(cells, periodic, settings);
}

}  // namespace tomomech
