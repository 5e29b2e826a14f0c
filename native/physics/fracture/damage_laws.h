#pragma once
#include <memory>

#include "physics/fracture/diffusion.h"

namespace tomomech {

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

  /// Finds the damage under `gain` times the undamaged `energy` (MPa). It is at least `committed`, and starts from
  /// what `damage` holds.
  virtual void update(const std::vector<float>& energy, double gain, const std::vector<double>& committed,
                      std::vector<double>& damage, double tolerance) = 0;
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
