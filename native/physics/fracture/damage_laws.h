#pragma once
#include <memory>
#include <optional>

#include "physics/fracture/diffusion.h"

namespace tomomech {

/// The last tenth of the damage takes most of the stiffness, so growth is measured against what is left, plus a margin.
constexpr double growthUnit(double committed) { return 1.25 - committed; }

struct DamageDrive {
  const std::vector<float>& energy;  ///< Of the undamaged cells, in MPa.
  double gain;                       ///< The factor on that energy.
  const std::vector<double>& committed;
  double mostGrowth;  ///< In `growthUnit`. Only a phase field keeps to it.
  double tolerance;
};

/// How damage, from 0 to 1, follows from the elastic energy, and what it does to the stiffness.
class DamageLaw {
 public:
  struct Traits {
    bool tensionOnly;    ///< Whether only tension damages, and a crack carries pressure once it has closed.
    bool squared;        ///< Whether the share of the stiffness that is left is (1 − damage)², or 1 − damage.
    double brokenLevel;  ///< The damage from which a cell counts as cracked.
    double hourglass;    ///< The stiffness of the higher modes of an element, from 0 to 1.
  };

  DamageLaw() = default;
  DamageLaw(const DamageLaw&) = delete;
  DamageLaw& operator=(const DamageLaw&) = delete;
  virtual ~DamageLaw() = default;

  [[nodiscard]] virtual Traits traits() const = 0;

  /// Finds the damage under a load. It starts from what `damage` holds, which differs from the committed one only in
  /// the `active` stretches, and adds to those.
  virtual void update(const DamageDrive& drive, std::vector<double>& damage, Stretches& active) = 0;

  /// Tells the law of the committed damage, which has changed from `before` in the active stretches. Returns what the
  /// cracks have taken for that, as a sum over this rank's cells in MPa, if the law knows their energy.
  virtual std::optional<double> commit(const std::vector<double>& /*before*/, std::vector<double>& /*committed*/,
                                       Stretches& /*active*/) {
    return std::nullopt;
  }
  /// Tells the law of a new energy.
  virtual void expect(const std::vector<float>& /*energy*/, const Stretches& /*stretches*/) {}
};

/// A crack energy of zero stands for empty space, or for a phase that never breaks.
struct PhaseFieldPhase {
  double crackEnergy = 0, length = 0;
};

/// AT1 (Pham et al. 2011) or AT2 (Bourdin, Francfort and Marigo 2000). The cells must outlive the law.
std::unique_ptr<DamageLaw> makePhaseField(const PlainCells& cells, bool periodic,
                                          const std::vector<PhaseFieldPhase>& phases, bool hasThreshold);

struct GradientDamageSettings {
  std::vector<double> thresholds;  ///< For each material, the energy at which damage starts, in MPa; or zero for never.
  double coupling;                 ///< α, in MPa.
  double length;                   ///< √(β / α). Zero gives the local model.
};

/// Moos 2013.
std::unique_ptr<DamageLaw> makeGradientDamage(const PlainCells& cells, bool periodic,
                                              const GradientDamageSettings& settings);

}  // namespace tomomech
