#include "jobs/read_law.h"

#include <stdexcept>

#include "materials/laws/crystal.h"
#include "materials/laws/elastic.h"
#include "materials/laws/expanding.h"
#include "materials/laws/hyperelastic.h"
#include "materials/laws/logarithmic.h"
#include "materials/laws/plane_stress.h"
#include "materials/laws/polymer.h"
#include "materials/laws/rotated.h"
#include "materials/laws/shape_memory.h"
#include "materials/laws/von_mises.h"

namespace tomomech {
namespace {

Lame readLame(const protocol::Isotropic& law) {
  const auto [young, poisson] = law;
  return {young * poisson / ((1 + poisson) * (1 - 2 * poisson)), young / (2 * (1 + poisson))};
}

PlasticFlow readFlow(const protocol::PlasticFlow& given) {
  PlasticFlow flow;
  flow.hardening = {given.yieldStress,
                    given.linear.value_or(0),
                    given.powerModulus.value_or(0),
                    given.powerExponent.value_or(1),
                    given.saturation.value_or(0),
                    given.saturationRate.value_or(0),
                    given.table.value_or(decltype(Hardening::table){})};
  flow.kinematic = given.kinematic.value_or(0);
  if (given.backStresses) {
    for (const auto& term : *given.backStresses) flow.backStresses.push_back({term.modulus, term.recall});
  }
  if (const auto& viscous = given.overstress)
    flow.overstress = Overstress{viscous->share, viscous->drag, viscous->rate, viscous->exponent};
  return flow;
}

// One function for each form of `EngineLaw`. A law of Size 6 serves at finite strain too.

std::unique_ptr<Law<6>> makeLaw(const protocol::EngineLawElastic& law) {
  return std::make_unique<Elastic>(law.stiffness);
}

std::unique_ptr<Law<6>> makeLaw(const protocol::EngineLawVonMises& law) {
  return std::make_unique<VonMises>(readLame(law), readFlow(law.flow));
}

std::unique_ptr<Law<6>> makeLaw(const protocol::EngineLawPolymer& law) {
  std::vector<KelvinBranch> branches;
  branches.reserve(law.branches.size());
  for (const auto& branch : law.branches) branches.push_back({branch.young, branch.seconds});
  return std::make_unique<Polymer>(readLame(law), std::move(branches),
                                   law.flow ? std::optional(readFlow(*law.flow)) : std::nullopt);
}

std::unique_ptr<Law<6>> makeLaw(const protocol::EngineLawShapeMemory& law) {
  return std::make_unique<ShapeMemory>(
      readLame(law), Transformation{law.radius, law.hardening, law.slope, law.martensiteFinish, law.largestStrain});
}

std::unique_ptr<Law<6>> makeLaw(const protocol::EngineLawCrystal& law) {
  std::vector<SlipSystem> systems;
  systems.reserve(law.systems.size());
  for (const auto& given : law.systems)
    systems.push_back({given.normal, given.direction, given.strength, given.saturation});
  const SlipFlow flow{law.rate, law.rateExponent, law.hardening, law.hardeningExponent, law.latentRatio};
  return std::make_unique<Crystal>(law.stiffness, std::move(systems), flow);
}

std::unique_ptr<Law<9>> makeLaw(const protocol::EngineLawNeoHooke& law) {
  return std::make_unique<NeoHooke>(readLame(law));
}

std::unique_ptr<Law<9>> makeLaw(const protocol::EngineLawRubber& law) {
  const auto readTerm = [](const protocol::InvariantTerm& term) {
    return InvariantTerm{term.constant, term.amplitude.value_or(0), term.decay.value_or(0)};
  };
  return std::make_unique<Rubber>(readTerm(law.first), readTerm(law.second), law.bulk);
}

template <int Size, int Own>
std::unique_ptr<Law<Size>> atSize(std::unique_ptr<Law<Own>> law) {
  if constexpr (Size == Own) {
    return law;
  } else if constexpr (Size == 9) {
    return std::make_unique<Logarithmic>(std::move(law));
  } else {
    throw std::invalid_argument("this law needs finite strain");
  }
}

}  // namespace

std::optional<PlasticFlow> flowOf(const protocol::EngineLaw& law) {
  if (const auto* const metal = std::get_if<protocol::EngineLawVonMises>(&law.form)) return readFlow(metal->flow);
  const auto* const polymer = std::get_if<protocol::EngineLawPolymer>(&law.form);
  return polymer != nullptr && polymer->flow ? std::optional(readFlow(*polymer->flow)) : std::nullopt;
}

template <int Size>
std::unique_ptr<Law<Size>> readLaw(const protocol::EngineLaw& law) {
  auto mechanical = std::visit([](const auto& form) { return atSize<Size>(makeLaw(form)); }, law.form);
  if (law.expansion) mechanical = std::make_unique<Expanding<Size>>(std::move(mechanical), *law.expansion);
  if (!law.rotation) return mechanical;
  Matrix<3> rotation;
  for (int item = 0; item < 9; ++item) rotation(item / 3, item % 3) = (*law.rotation)[item / 3][item % 3];
  return std::make_unique<Rotated<Size>>(std::move(mechanical), rotation);
}

template <int Size>
std::vector<std::unique_ptr<Law<Size>>> readLaws(const protocol::SolidLaws& solids) {
  std::vector<std::unique_ptr<Law<Size>>> laws(1);
  for (const protocol::EngineLaw& given : solids.laws) {
    std::unique_ptr<Law<Size>> law = readLaw<Size>(given);
    laws.push_back(solids.thinAxis ? std::make_unique<PlaneStress<Size>>(std::move(law), *solids.thinAxis)
                                   : std::move(law));
  }
  return laws;
}

template std::vector<std::unique_ptr<Law<6>>> readLaws<6>(const protocol::SolidLaws& solids);
template std::vector<std::unique_ptr<Law<9>>> readLaws<9>(const protocol::SolidLaws& solids);
template std::unique_ptr<Law<6>> readLaw<6>(const protocol::EngineLaw& law);
template std::unique_ptr<Law<9>> readLaw<9>(const protocol::EngineLaw& law);

}  // namespace tomomech
