#pragma once
#include <memory>

#include "materials/laws/von_mises.h"
#include "models/mean_field/ellipsoid.h"
#include "models/mean_field/fast_model.h"

namespace tomomech {

struct MeanFieldPhase {
  std::unique_ptr<Law<6>> law;      ///< Null for pores.
  std::optional<PlasticFlow> flow;  ///< That of the law, whose state starts with its own.
  double fraction;
  Ellipsoid shape;
};

/// The additive tangent scheme of Mercier, Kowalczyk-Gajewska and Czarnota 2019, integrated implicitly. The first
/// phase is the matrix. Without `additive`, its flow relaxes no misfit, which is the scheme of Kröner.
std::unique_ptr<FastModel> makeMoriTanaka(std::vector<MeanFieldPhase> phases, bool additive);

}  // namespace tomomech
