#pragma once
#include <vector>

#include "boxels/mixture.h"
#include "laws/voigt.h"

namespace tomomech {

/// Linear materials by their index in a material volume. Entry kEmpty is zero and all others are positive definite.
struct LinearMaterials {
  int components;
  std::vector<Moduli> moduli;
};

/// The law of a boxel: the laminate of its phases where it has a normal, else their volume average (Voigt).
Moduli mixedModuli(const LinearMaterials& materials, const Mixture& mixture);

/// The strain in each share of a boxel, from the boxel's own. Overwrites `strains`.
void strainsOfShares(const LinearMaterials& materials, const Mixture& mixture, const Voigt& strain,
                     std::vector<Voigt>& strains);

}  // namespace tomomech
