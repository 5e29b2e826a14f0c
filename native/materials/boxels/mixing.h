#pragma once
#include <vector>

#include "core/voigt.h"
#include "materials/boxels/mixture.h"

namespace tomomech {

/// The load case that follows the six strains: a temperature rise of one degree.
constexpr int kThermalLoad = 6;

/// Linear materials by their index in a material volume. Entry kEmpty is zero and all others are positive definite.
struct LinearMaterials {
  int components;
  std::vector<Moduli> moduli;
  /// The stress of a temperature rise of one degree without strain. Zero where expansion is of no interest.
  std::vector<Voigt> thermalStress;
};

struct MixedLaw {
  Moduli moduli{};
  Voigt thermalStress{};
};

/// The law of a boxel. Its phases share the boxel's strain (Voigt) for the mixture's `sharedStrain`. For the rest they
/// form a laminate where it has a normal, and else share its stress (Reuss).
MixedLaw mixedLaw(const LinearMaterials& materials, const Mixture& mixture);

/// The strain in each share of a boxel, from the boxel's own and the temperature change. Overwrites `strains`.
void strainsOfShares(const LinearMaterials& materials, const Mixture& mixture, const Voigt& strain,
                     double temperatureChange, std::vector<Voigt>& strains);

}  // namespace tomomech
