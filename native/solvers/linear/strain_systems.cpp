#include "solvers/linear/strain_systems.h"

#include "solvers/linear/filled_pores.h"

namespace tomomech {
namespace {

/// The equation of Lippmann and Schwinger. The unknown is the whole strain, and is compatible only in the limit.
class PolarisationSystem final : public StrainSystem {
 public:
  /// Without the local correction of Eyre and Milton 1999, unit steps are the basic scheme in its first form, which
  /// needs no projector.
  PolarisationSystem(const StrainSpace& space, bool corrected)
      : StrainSystem(space), correction_(corrected ? invertShifted(space.law(), space.entries(), 1) : LocalMap()) {
    for (Moduli& matrix : correction_) addScaled(matrix, 1, matrix);
  }

  double evaluate(Constants unknowns, Variables forces) override {
    const double energy = respond(unknowns, forces);
    close(unknowns, forces);
    space_.addLoad(-1, forces);
    return energy;
  }
  void apply(Constants unknowns, Variables forces) override {
    space_.map(space_.law(), unknowns, forces);
    close(unknowns, forces);
  }
  void precondition(Constants forces, Variables correction) override {
    correction_.empty() ? combine(0, correction, 1, forces) : space_.map(correction_, forces, correction);
  }
  [[nodiscard]] bool minimisesEnergy() const override { return false; }
  [[nodiscard]] bool isVariational() const override { return !correction_.empty(); }

  void start(Variables unknowns) const override {
    space_.addLoad(1, unknowns);
    if (!correction_.empty()) space_.map(correction_, unknowns, unknowns);
  }
  void fields(Constants unknowns, Variables strain, Variables stress) override {
    combine(0, strain, 1, unknowns);
    respond(strain, stress);
  }

 private:
  /// From the stress to the strain plus the response to its polarisation.
  void close(Constants strain, Variables stress) const {
    combine(1, stress, -1, strain);
    space_.project(stress);
    combine(1, stress, 1, strain);
  }

  LocalMap correction_;
};

/// The unknowns are a stress and then a whole strain, and the forces are the gradients of the functional P.
class TwoFieldSystem final : public StrainSystem {
 public:
  explicit TwoFieldSystem(const StrainSpace& space)
      : StrainSystem(space), compliance_(invertShifted(space.law(), space.entries(), 0)), misfit_(space.length()) {}

  [[nodiscard]] Index length() const override { return 2 * space_.length(); }
  double evaluate(Constants unknowns, Variables forces) override {
    const double energy = respond(strainOf(unknowns), misfit_);
    differentiate(unknowns, 1, forces);
    return energy;
  }
  void apply(Constants unknowns, Variables forces) override {
    space_.map(space_.law(), strainOf(unknowns), misfit_);
    differentiate(unknowns, 0, forces);
  }
  [[nodiscard]] double dot(Constants left, Constants right) const override {
    return space_.dot(stressOf(left), stressOf(right)) + space_.dot(strainOf(left), strainOf(right));
  }
  [[nodiscard]] bool minimisesEnergy() const override { return false; }

  void start(Variables unknowns) const override {
    space_.addLoad(1, stressOf(unknowns));
    space_.addLoad(1, strainOf(unknowns));
  }
  void fields(Constants unknowns, Variables strain, Variables stress) override {
    combine(0, strain, 1, strainOf(unknowns));
    combine(0, stress, 1, stressOf(unknowns));
  }

 private:
  template <class Span>
  static Span stressOf(Span pair) {
    return pair.first(pair.size() / 2);
  }
  template <class Span>
  static Span strainOf(Span pair) {
    return pair.last(pair.size() / 2);
  }

  /// `misfit_` holds the stress that the law gives the strain.
  void differentiate(Constants unknowns, double load, Variables forces) {
    const Variables byStress = stressOf(forces);
    const Variables byStrain = strainOf(forces);
    combine(1, misfit_, -1, stressOf(unknowns));
    combine(0, forces, 1, unknowns);
    space_.project(byStress);
    space_.project(byStrain);
    combine(-1, byStrain, 1, strainOf(unknowns));
    combine(1, byStrain, 1, misfit_);
    if (load != 0) space_.addLoad(-load, byStrain);
    space_.map(compliance_, misfit_, misfit_);
    combine(1, byStress, -1, misfit_);
  }

  LocalMap compliance_;
  Values misfit_;
};

}  // namespace

double StrainSystem::respond(Constants strain, Variables stress) const {
  space_.map(space_.law(), strain, stress);
  space_.addThermal(stress);
  // A temperature change starts without strain, and then does work of the size of its stress squared.
  return space_.loadedStrain() == Voigt{} ? 2 * space_.dot(stress, stress) : space_.dot(strain, stress);
}

double StrainSystem::evaluate(Constants unknowns, Variables forces) {
  Values strain(space_.length());
  combine(0, strain, 1, unknowns);
  space_.addLoad(1, strain);
  const double energy = respond(strain, forces);
  imbalance(forces);
  return energy;
}

void StrainSystem::apply(Constants unknowns, Variables forces) {
  space_.map(space_.law(), unknowns, forces);
  imbalance(forces);
}

void StrainSystem::fields(Constants unknowns, Variables strain, Variables stress) {
  combine(0, strain, 1, unknowns);
  space_.addLoad(1, strain);
  respond(strain, stress);
}

std::unique_ptr<StrainSystem> makeStrainSystem(const StrainSpace& space, const Method& method) {
  if (method.strains && method.strains->derivative == Derivative::voxelAverage)
    return std::make_unique<PolarisationSystem>(space, false);
  switch (method.equation) {
    case Equation::polarisation: return std::make_unique<PolarisationSystem>(space, true);
    case Equation::twoField: return std::make_unique<TwoFieldSystem>(space);
    case Equation::filledPores: return makeFilledPores(space);
    default: return std::make_unique<StrainSystem>(space);
  }
}

}  // namespace tomomech
