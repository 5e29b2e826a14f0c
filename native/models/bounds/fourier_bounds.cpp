#include "models/bounds/fourier_bounds.h"

#include <numeric>

#include "core/window.h"
#include "solvers/linear/strain_systems.h"

namespace tomomech {
namespace {

/// The least length from `length` on that has only small prime factors.
Index quickLength(Index length) {
  for (;; ++length) {
    Index rest = length;
    for (const Index prime : {2, 3, 5, 7}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

bool isWithin(const WaveTransform& transform, const Extent& wave, Index order) {
  const auto within = [&](int axis) { return std::abs(transform.turns(wave, axis)) <= order; };
  return within(0) && within(1) && within(2);
}

/// The energy of two series meets only the waves of the moduli up to twice their order, and a grid of more than four
/// times that order integrates it exactly. The moduli that these waves give need not be positive in each cell.
CellModel smoothedModel(const std::vector<Indicator>& phases, const Spacing& lengths, Index order,
                        const std::vector<Moduli>& moduli) {
  CellModel model = seriesGrid(phases[0].transform().size(), lengths, order);
  model.moduli.assign(model.laws.size(), moduli[0]);
  const WaveTransform transform(model.cells);
  Buffer<double> shares(transform.length(1));
  for (std::size_t phase = 0; phase < phases.size(); ++phase) {
    transform.filter(shares.data(), 0, 1, [&](const Extent& wave, Amplitude* values) {
      const Extent turns = {transform.turns(wave, 0), transform.turns(wave, 1), transform.turns(wave, 2)};
      values[0] = isWithin(transform, wave, 2 * order) ? phases[phase].exact(turns) : 0;
      return 0.0;
    });
    Moduli difference = moduli[phase + 1];
    addScaled(difference, -1, moduli[0]);
    forEachInParallel(model.cells, [&](const Extent& cell, Index offset) {
      addScaled(model.moduli[offset], shares.data()[transform.rowStart(0, cell[1], cell[2]) + cell[0]], difference);
    });
  }
  return model;
}

class SeriesSystem final : public StrainSystem {
 public:
  SeriesSystem(const StrainSpace& space, Index order, bool dual) : StrainSystem(space), order_(order), dual_(dual) {}

 private:
  void imbalance(Variables stress) const override {
    const int entries = space_.entries();
    space_.transform().filter(stress.data(), entries, entries, [&](const Extent& wave, Amplitude* values) {
      if (wave == Extent{} || !isWithin(space_.transform(), wave, order_)) {
        std::fill_n(values, entries, 0);
        return 0.0;
      }
      std::array<Amplitude, 6> whole;
      std::copy_n(values, entries, whole.begin());
      space_.projector().project(wave, values, 0);
      // With a reference that is a multiple of the identity, what is not compatible is balanced.
      for (int entry = 0; entry < entries && dual_; ++entry) values[entry] = whole[entry] - values[entry];
      return 0.0;
    });
  }

  Index order_;
  bool dual_;
};

}  // namespace

Moduli fourierBound(const std::vector<Indicator>& phases, const Spacing& lengths, Index order,
                    const SeriesProblem& problem, const StoppingRule& rule) {
  return seriesEnergies(smoothedModel(phases, lengths, order, problem.moduli), order, problem, rule);
}

CellModel seriesGrid(const Extent& size, const Spacing& lengths, Index order) {
  CellModel model;
  for (int axis = 0; axis < 3; ++axis) {
    model.cells[axis] = size[axis] == 1 ? 1 : quickLength(4 * order + 1);
    model.spacing[axis] = lengths[axis] / static_cast<double>(model.cells[axis]);
  }
  model.size = model.cells;
  model.laws.resize(pointCount(model.cells));
  std::iota(model.laws.begin(), model.laws.end(), 0);
  model.moduli.resize(model.laws.size());
  return model;
}

Moduli seriesEnergies(const CellModel& model, Index order, const SeriesProblem& problem, const StoppingRule& rule) {
  StrainSpace space(model, problem.components, {}, {0, 1});
  SeriesSystem system(space, order, problem.dual);
  std::vector<Values> strains;
  Values stress(space.length());
  Moduli energies{};
  for (int load = 0; load < space.entries(); ++load) {
    space.load(load);
    Values& strain = strains.emplace_back(space.length());
    iterate(system, strain, StepRule::conjugate, false, rule, [](const SolveState& /*state*/) {});
    system.fields(strain, strain, stress);
    for (int other = 0; other <= load; ++other)
      energies[load][other] = energies[other][load] = space.dot(strains[other], stress);
  }
  return energies;
}

}  // namespace tomomech
