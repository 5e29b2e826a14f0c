#include "solvers/linear/strain_solver.h"

#include <chrono>
#include <filesystem>
#include <stdexcept>

#include "core/window.h"
#include "io/file_path.h"
#include "solvers/linear/reference.h"
#include "solvers/linear/strain_systems.h"

namespace tomomech {
namespace {

double productOf(const Voigt& left, const Voigt& right) { return sumOfProducts(left, right); }

class StrainSolver {
 public:
  StrainSolver(const CellModel& model, const HomogenisationSettings& settings, const StrainScheme& scheme)
      : settings_(settings),
        method_(settings.method),
        space_(model, settings.components, scheme, referenceOf(method_.reference, settings.components, model)),
        system_(makeStrainSystem(space_, method_)),
        unknowns_(system_->length()) {}

  Homogenisation solve(const LoadObserver& observe) {
    Homogenisation result;
    std::vector<UnitLoad> solved = settings_.known;
    for (int entry = 0; entry < 6; ++entry) meanStrains_[entry][entry] = 1;
    for (const UnitLoad& load : settings_.loads) {
      const auto start = std::chrono::steady_clock::now();
      space_.load(load.strain, method_.stressFree);
      std::ranges::fill(unknowns_, 0);
      system_->start(unknowns_);
      previous_.reset();
      const SolveState state =
          iterate(*system_, unknowns_, method_.steps, method_.equation == Equation::defect, settings_.stopping,
                  [&](const SolveState& now) { observe(result.loads.size(), now, [this] { return read(); }); });
      result.loads.push_back({state, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()});
      if (state.status != SolveStatus::converged) return result;
      solved.push_back(load);
      conclude(solved, result);
    }
    if (method_.stressFree != 0) turnIntoUnitStrains(result);
    return result;
  }

 private:
  /// Makes the strain compatible, and gives it its stress.
  void admit(Variables strain, Variables stress) const {
    if (!system_->isVariational()) return;
    space_.addLoad(-1, strain);
    space_.project(strain);
    space_.addLoad(1, strain);
    system_->respond(strain, stress);
  }

  Readings read() {
    Values strain(space_.length());
    Values stress(space_.length());
    Values first(space_.length());
    Values second(space_.length());
    system_->fields(unknowns_, strain, stress);
    const Voigt& load = space_.loadedStrain();
    const double unit = productOf(load, space_.referenceStress(load));
    const std::vector<std::uint32_t>& laws = space_.model().laws;
    Readings readings;
    if (previous_) {
      combine(1, *previous_, -1, strain);
      readings.change = std::sqrt(sumOfProducts(*previous_, *previous_) / static_cast<double>(laws.size()));
    } else {
      previous_.emplace(space_.length());
      if (std::ranges::count(laws, kEmpty) == 0) compliance_ = invertShifted(space_.law(), space_.entries(), 0);
    }
    combine(0, *previous_, 1, strain);
    if (!system_->isVariational()) {
      readings.modulus = productOf(space_.mean(strain), space_.referenceStress(space_.mean(stress)));
      readings.equilibrium = readings.compatibility = NAN;
      return readings;
    }
    combine(0, first, 1, stress);
    space_.project(first);
    readings.equilibrium = space_.dot(first, first) / unit;
    if (!compliance_.empty()) {
      combine(-1, first, 1, stress);
      space_.map(compliance_, first, second);
      readings.lowerBound = 2 * productOf(load, space_.referenceStress(space_.mean(first))) - space_.dot(first, second);
      system_->respond(strain, first);
      combine(1, first, -1, stress);
      space_.map(compliance_, first, second);
      readings.materialLaw = space_.dot(first, second) / unit;
    }
    combine(0, first, 1, strain);
    admit(first, stress);
    readings.modulus = space_.dot(first, stress);
    combine(1, first, -1, strain);
    readings.compatibility = space_.dot(first, first) / unit;
    return readings;
  }

  /// Stores the last of the solved loads, and its mutual energy with each. That is the work of the mean stress plus
  /// the work of the imbalance, so its error is the product of the errors of both solutions.
  void conclude(const std::vector<UnitLoad>& solved, Homogenisation& result) {
    const int loaded = solved.back().strain;
    Values strain(space_.length());
    Values stress(space_.length());
    system_->fields(unknowns_, strain, stress);
    admit(strain, stress);
    const Voigt meanStrain = space_.mean(strain);
    Voigt meanStress = space_.referenceStress(space_.mean(stress));
    for (int entry = 0; entry < 6; ++entry) {
      meanStress[entry] *= StrainSpace::mandelShare(entry);
      if ((space_.freeMeans() >> entry & 1U) != 0)
        meanStrains_[loaded][entry] = meanStrain[entry] / StrainSpace::mandelShare(entry);
    }
    if (loaded != kThermalLoad) result.loads.back().meanStrain = meanStrains_[loaded];
    save(solved.back().path, meanStrain, strain);
    space_.project(stress);
    for (const UnitLoad& other : solved) {
      if (other.strain == kThermalLoad) continue;
      double energy = productOf(meanStrains_[other.strain], meanStress);
      if (system_->isVariational()) {
        restore(other.path, strain);
        energy += space_.dot(strain, stress);
      }
      if (loaded == kThermalLoad) {
        result.thermalStress[other.strain] = energy;
      } else {
        result.moduli[other.strain][loaded] = result.moduli[loaded][other.strain] = energy;
      }
    }
  }

  /// Calls `visit(channel, place in a field, place in a file)` for some channels of each cell.
  template <class Visit>
  void forEachValue(int channels, int skipped, const Visit& visit) const {
    const Index stored = settings_.components + space_.channels();
    forEachInParallel(space_.model().cells, [&](const Extent& cell, Index offset) {
      for (int channel = 0; channel < channels; ++channel)
        visit(channel, space_.transform().rowStart(channel, cell[1], cell[2]) + cell[0],
              offset * stored + skipped + channel);
    });
  }

  /// Uses the strain up.
  void save(const std::string& path, const Voigt& mean, Variables strain) const {
    const int components = settings_.components;
    const int entries = space_.entries();
    Volume volume = Volume::create(path, space_.model().cells, VoxelType::float32, components + space_.channels());
    auto* const stored = volume.writable<float>();
    forEachValue(space_.channels(), components, [&](int channel, Index place, Index slot) {
      const double fluctuation = strain[place] - (channel < entries ? mean[channel] : 0);
      stored[slot] = static_cast<float>(fluctuation / StrainSpace::mandelShare(channel % entries));
    });
    space_.transform().filter(strain.data(), space_.channels(), components, [&](const Extent& wave, Amplitude* values) {
      space_.projector().integrate(wave, values);
      return 0.0;
    });
    forEachValue(components, 0,
                 [&](int /*channel*/, Index place, Index slot) { stored[slot] = static_cast<float>(strain[place]); });
  }

  void restore(const std::string& path, Variables fluctuation) const {
    const Volume volume = Volume::open(path);
    forEachValue(space_.channels(), settings_.components, [&](int channel, Index place, Index slot) {
      fluctuation[place] = volume.values<float>()[slot] * StrainSpace::mandelShare(channel % space_.entries());
    });
  }

  /// Superposes the tests with free stresses, so that each has a mean strain of one in its own entry, and of zero in
  /// the others that were loaded.
  void turnIntoUnitStrains(Homogenisation& result) const {
    const std::vector<UnitLoad>& loads = settings_.loads;
    Moduli among{};
    for (int entry = 0; entry < 6; ++entry) among[entry][entry] = 1;
    for (const UnitLoad& load : loads) {
      if (load.strain == kThermalLoad) return;
      for (const UnitLoad& other : loads) among[load.strain][other.strain] = meanStrains_[load.strain][other.strain];
    }
    const Moduli weights = invertShifted({among}, 6, 0)[0];
    const Moduli energies = result.moduli;
    for (int item = 0; item < 36; ++item)
      result.moduli[item / 6][item % 6] = productOf(weights[item / 6], multiply(energies, weights[item % 6]));

    std::vector<Volume> tests;
    for (const UnitLoad& load : loads) {
      std::filesystem::rename(filePath(load.path), filePath(load.path + ".test"));
      tests.push_back(Volume::open(load.path + ".test"));
    }
    for (const UnitLoad& load : loads) {
      Volume sum = Volume::create(load.path, tests[0].size(), VoxelType::float32, tests[0].channels());
      for (std::size_t test = 0; test < tests.size(); ++test) {
        const auto weight = static_cast<float>(weights[load.strain][loads[test].strain]);
        for (Index slot = 0; slot < pointCount(sum.size()) * sum.channels(); ++slot)
          sum.writable<float>()[slot] += weight * tests[test].values<float>()[slot];
      }
    }
    tests.clear();
    for (const UnitLoad& load : loads) std::filesystem::remove(filePath(load.path + ".test"));
  }

  const HomogenisationSettings& settings_;
  const Method& method_;
  StrainSpace space_;
  std::unique_ptr<StrainSystem> system_;
  Values unknowns_;
  Moduli meanStrains_{};  ///< A row for each load, with engineering shears.
  /// Only readings need these: the strain at the last one, and the inverse of the law.
  std::optional<Values> previous_;
  LocalMap compliance_;
};

}  // namespace

Homogenisation homogeniseStrains(const CellModel& model, const HomogenisationSettings& settings,
                                 const StrainScheme& scheme, const LoadObserver& observe) {
  if (!settings.grid.boundary.isPeriodic()) throw std::invalid_argument("this method needs a periodic grid");
  return StrainSolver(model, settings, scheme).solve(observe);
}

}  // namespace tomomech
