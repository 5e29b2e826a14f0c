#pragma once
#include <vector>

#include "boxels/mixture.h"
#include "laws/voigt.h"

namespace tomomech {

/// The load case that follows the six strains: a warming by one degree.
constexpr int kWarming = 6;

/// Linear materials by their index in a material volume. Entry kEmpty is zero and all others are positive definite.
struct LinearMaterials {
  int components;
  std::vector<Moduli> moduli;
  /// The stress of a warming by one degree without strain. Zero where expansion is of no interest.
  std::vector<Voigt> thermalStress;
};

struct MixedLaw {
  Moduli moduli{};
  Voigt thermalStress{};
};

/// The law of a boxel. Its phases share the boxel's strain (Voigt) for the mixture's `sharedStrain`. For the rest they
/// form a laminate where it has a normal, and else share its stress (Reuss).
MixedLaw mixedLaw(const LinearMaterials& materials, const Mixture& mixture);

/// The strain in each share of a boxel, from the boxel's own and the warming. Overwrites `strains`.
void strainsOfShares(const LinearMaterials& materials, const Mixture& mixture, const Voigt& strain, double warming,
                     std::vector<Voigt>& strains);

}  // namespace tomomech
