#include "jobs/read_law.h"

#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>

#include "materials/laws/crystal.h"
#include "materials/laws/elastic.h"
#include "materials/laws/expanding.h"
#include "materials/laws/hyperelastic.h"
#include "materials/laws/logarithmic.h"
#include "materials/laws/plane_stress.h"
#include "materials/laws/polymer.h"
#include "materials/laws/shape_memory.h"
#include "materials/laws/rotated.h"
#include "materials/laws/von_mises.h"

namespace tomomech {
namespace {

using Json = nlohmann::json;

Lame readLame(const Json& law) {
  const double young = law.at("young");
  const double poisson = law.at("poisson");
  return {young * poisson / ((1 + poisson) * (1 - 2 * poisson)), young / (2 * (1 + poisson))};
}

std::unique_ptr<Law<6>> readCrystal(const Json& law) {
  std::vector<SlipSystem> systems;
  for (const Json& given : law.at("systems"))
    systems.push_back({given.at("normal"), given.at("direction"), given.at("strength"), given.at("saturation")});
  const SlipFlow flow{law.at("rate"), law.at("rateExponent"), law.at("hardening"), law.at("hardeningExponent"),
                      law.at("latentRatio")};
  return std::make_unique<Crystal>(law.at("stiffness").get<Moduli>(), std::move(systems), flow);
}

std::unique_ptr<Law<6>> readSmall(const Json& law) {
  const std::string kind = law.at("kind");
  if (kind == "elastic") return std::make_unique<Elastic>(law.at("stiffness").get<Moduli>());
  if (kind == "von-mises") return std::make_unique<VonMises>(readLame(law), readFlow(law.at("flow")));
  if (kind == "crystal") return readCrystal(law);
  if (kind == "polymer") {
    std::vector<KelvinBranch> branches;
    for (const Json& branch : law.at("branches")) branches.push_back({branch.at("young"), branch.at("seconds")});
    return std::make_unique<Polymer>(readLame(law), std::move(branches),
                                     law.contains("flow") ? std::optional(readFlow(law.at("flow"))) : std::nullopt);
  }
  if (kind == "shape-memory") {
    return std::make_unique<ShapeMemory>(readLame(law),
                                         Transformation{law.at("radius"), law.at("hardening"), law.at("slope"),
                                                        law.at("martensiteFinish"), law.at("largestStrain")});
  }
  throw std::invalid_argument("no small-strain law " + kind);
}

std::unique_ptr<Law<9>> readFinite(const Json& law) {
  const std::string kind = law.at("kind");
  if (kind == "neo-hooke") return std::make_unique<NeoHooke>(readLame(law));
  if (kind != "rubber") return std::make_unique<Logarithmic>(readSmall(law));
  const auto readTerm = [](const Json& term) {
    return InvariantTerm{term.at("constant"), term.value("amplitude", 0.0), term.value("decay", 0.0)};
  };
  return std::make_unique<Rubber>(readTerm(law.at("first")), readTerm(law.at("second")), law.at("bulk").get<double>());
}

}  // namespace

PlasticFlow readFlow(const Json& given) {
  PlasticFlow flow;
  flow.hardening = {given.at("yieldStress"),
                    given.value("linear", 0.0),
                    given.value("powerModulus", 0.0),
                    given.value("powerExponent", 1.0),
                    given.value("saturation", 0.0),
                    given.value("saturationRate", 0.0),
                    given.value("table", decltype(Hardening::table){})};
  flow.kinematic = given.value("kinematic", 0.0);
  for (const Json& term : given.value("backStresses", Json::array())) {
    flow.backStresses.push_back({term.at("modulus"), term.at("recall")});
  }
  if (given.contains("overstress")) {
    const Json& viscous = given.at("overstress");
    flow.overstress = Overstress{viscous.at("share"), viscous.at("drag"), viscous.at("rate"), viscous.at("exponent")};
  }
  return flow;
}

template <int Size>
std::unique_ptr<Law<Size>> readLaw(const Json& law) {
  std::unique_ptr<Law<Size>> mechanical;
  if constexpr (Size == 6) {
    mechanical = readSmall(law);
  } else {
    mechanical = readFinite(law);
  }
  if (law.contains("expansion"))
    mechanical =
        std::make_unique<Expanding<Size>>(std::move(mechanical), law.at("expansion").get<std::array<double, 3>>());
  if (!law.contains("rotation")) return mechanical;
  Matrix<3> rotation;
  for (int item = 0; item < 9; ++item) rotation(item / 3, item % 3) = law.at("rotation").at(item / 3).at(item % 3);
  return std::make_unique<Rotated<Size>>(std::move(mechanical), rotation);
}

std::optional<int> readThinAxis(const Json& job) {
  return job.contains("thinAxis") ? std::optional(job.at("thinAxis").get<int>()) : std::nullopt;
}

template <int Size>
std::vector<std::unique_ptr<Law<Size>>> readLaws(const Json& job) {
  const std::optional<int> thinAxis = readThinAxis(job);
  std::vector<std::unique_ptr<Law<Size>>> laws(1);
  for (const Json& given : job.at("laws")) {
    std::unique_ptr<Law<Size>> law = readLaw<Size>(given);
    laws.push_back(thinAxis ? std::make_unique<PlaneStress<Size>>(std::move(law), *thinAxis) : std::move(law));
  }
  return laws;
}

template std::vector<std::unique_ptr<Law<6>>> readLaws<6>(const Json& job);
template std::vector<std::unique_ptr<Law<9>>> readLaws<9>(const Json& job);
template std::unique_ptr<Law<6>> readLaw<6>(const Json& law);
template std::unique_ptr<Law<9>> readLaw<9>(const Json& law);

}  // namespace tomomech
