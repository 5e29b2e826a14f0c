#pragma once
#include "models/mean_field/mori_tanaka.h"

namespace tomomech {

/// A fictitious layer of matrix around each fibre, whose inelastic strain is that of the matrix times these factors.
struct Coating {
  double fibreShare;  ///< Of fibre and coating together. It must exceed the fraction of the fibres.
  double normal, transverseShear, axialShear;
};

/// Mori–Tanaka with transformation fields, after Barral et al. 2019. The fibre is elastic, and lies along the last axis
/// of its shape. The means of the matrix include the coating.
std::unique_ptr<FastModel> makeCoatedTfa(MeanFieldPhase matrix, const MeanFieldPhase& fibre, const Coating& coating);

}  // namespace tomomech
