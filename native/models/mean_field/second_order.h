#pragma once
#include <memory>

#include "models/mean_field/fast_model.h"

namespace tomomech {

/// The waves of an image that run in about one direction.
struct WaveGroup {
  Vector<3> normal;
  /// For each pair of phases other than the first, row by row, the sum of the real parts of their cross spectrum.
  std::vector<double> weights;
};

struct HyperelasticPhase {
  std::unique_ptr<Law<9>> law;  ///< Null for pores. It has no history.
  double fraction;
};

/// The second-order estimate of Lahellec, Mazerolle and Michel 2004. The first phase is the matrix. Strains and
/// stresses are those of a finite-strain `load`.
///
/// With a `bulk` modulus the phases keep their volume, by a pressure each. The estimate then takes the isochoric part
/// of the mean deformation, and that modulus resists the rest.
std::unique_ptr<FastModel> makeSecondOrder(std::vector<HyperelasticPhase> phases, std::vector<WaveGroup> spectrum,
                                           std::optional<double> bulk);

}  // namespace tomomech
