#include "physics/fracture/damage_laws.h"

namespace tomomech {
namespace {

/// The crack holds 3G/8 (d/ℓ + ℓ|∇d|²) in each volume with a threshold (AT1), and G/2 (d²/ℓ + ℓ|∇d|²) without (AT2).
class PhaseField final : public DamageLaw {
 public:
  PhaseField(const PlainCells& cells, bool periodic, const std::vector<PhaseFieldPhase>& phases, bool hasThreshold)
      : cells_(cells),
        diffusion_(cells, periodic,
                   [&](Index offset) {
                     const auto [energy, length] = phases[cells.materials[offset]];
                     return Diffusion::Cell{(hasThreshold ? 0.75 : 1) * energy * length, length};
                   }),
        hurdles_(cells.count()),
        wakingGains_(divideUp(cells.size[0], Stretches::kLength) * cells.size[1] * cells.size[2]) {
    for (const auto [energy, length] : phases) {
      const double density = energy > 0 ? energy / length : 0;
      terms_.push_back(hasThreshold ? Terms{0.375 * density, 0} : Terms{0, density});
    }
  }

  [[nodiscard]] Traits traits() const override { return {true, true, 0.85, 1}; }

  void expect(const std::vector<float>& energy, const Stretches& stretches) override {
    std::ignore = stretches.largest<true>([&](Index stretch, Index first, Index end) {
      float most = 0;
#pragma omp simd reduction(max : most)
      for (Index cell = first; cell < end; ++cell) most = std::max(most, energy[cell] / hurdles_[cell]);
      wakingGains_[stretch] = 1 / most;
      return 0.0;
    });
  }

  void update(const DamageDrive& drive, std::vector<double>& damage, Stretches& active) override {
    for (Index stretch = 0; stretch < std::ssize(wakingGains_); ++stretch)
      active[stretch] |= static_cast<std::uint8_t>(drive.gain > wakingGains_[stretch]);
    const auto balance = [&](const Diffusion::Stencil& at) {
      const Terms& terms = terms_[cells_.materials[at.offset]];
      const double push = terms.constant + terms.linear > 0 ? 2 * drive.gain * drive.energy[at.offset] : 0;
      const double balanced = (push - terms.constant + at.pull) / (push + terms.linear + at.conductance + 1e-100);
      const double least = drive.committed[at.offset];
      return std::min({1.0, least + drive.mostGrowth * growthUnit(least), std::max(least, at.toward(balanced))});
    };
    diffusion_.relax(damage, drive.tolerance, balance, &active);
  }

  /// The energy of the cracks is quadratic in the damage, so the mean of its two slopes gives its change exactly.
  std::optional<double> commit(const std::vector<double>& before, std::vector<double>& committed,
                               Stretches& active) override {
    std::vector<double> taken(cells_.size[2]);
    const auto note = [&](const Diffusion::Stencil& at) {
      const Terms& terms = terms_[cells_.materials[at.offset]];
      const double slope = terms.constant + (terms.linear + at.conductance) * at.value - at.pull;
      if (const double growth = at.value - before[at.offset]; growth > 0) {
        const double earlier = 2 * (1 - before[at.offset]) * hurdles_[at.offset];
        taken[at.offset / (cells_.size[0] * cells_.size[1])] += growth * (slope + earlier) / 2;
      }
      const bool breaks = terms.constant + terms.linear > 0;
      hurdles_[at.offset] = breaks ? static_cast<float>(std::max(slope, 1e-30) / (2 * (1 - at.value))) : INFINITY;
      return at.value;
    };
    diffusion_.relax(committed, 0, note, &active);
    return std::accumulate(taken.begin(), taken.end(), 0.0);
  }

 private:
  /// Of the local resistance to more damage.
  struct Terms {
    double constant, linear;
  };

  const PlainCells& cells_;
  Diffusion diffusion_;
  std::vector<Terms> terms_;
  std::vector<float> hurdles_;      ///< For each cell, the energy from which its committed damage grows.
  std::vector<float> wakingGains_;  ///< For each stretch, the gain at which its first cell passes its hurdle.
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

  void update(const DamageDrive& drive, std::vector<double>& damage, Stretches& active) override {
    active.markAll();
    diffusion_.relax(smoothed_, drive.tolerance, [&](const Diffusion::Stencil& at) {
      const double threshold = thresholds_[cells_.materials[at.offset]];
      // The positive root of α f² + excess f − r, in the form that is safe for α = 0.
      const double excess = drive.gain * drive.energy[at.offset] - coupling_ * at.value;
      const double root = excess + std::sqrt(excess * excess + 4 * coupling_ * threshold);
      const double before = 1 - drive.committed[at.offset];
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
