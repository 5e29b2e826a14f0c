#pragma once
#include "core/gather.h"
#include "materials/laws/von_mises.h"
#include "solvers/nonlinear/pack_slots.h"

namespace tomomech {

/// Whether every cell of all ranks holds one radial law.
inline bool isRadial(const CellPhases& phases, const Materials& materials) {
  const auto laws = std::span(std::get<Laws<6>>(materials.laws)).subspan(1);
  const auto isMixed = [](const CellRecipe& recipe) { return recipe.solids.size() > 1; };
  return materials.hourglassShares.empty() &&
         std::ranges::all_of(laws, [](const auto& law) { return law->asRadial().has_value(); }) &&
         !ranks::any(std::ranges::any_of(phases.recipes(), isMixed));
}

/// Isotropic elasticity and von Mises flow at small strain, a SIMD pack of points at a time and in the precision of the
/// fields. The tangent is bulk 1 ⊗ 1 + 2 shear I_dev − flow ⊗ flow, which takes 8 numbers in place of 21.
template <class Real>
class RadialPoints final : public MaterialPoints<Real> {
 public:
  using Rows = PointRows<Real>;

  RadialPoints(const CellPhases& phases, const Materials& materials, const SchemeSettings& scheme)
      : phases_(phases),
        integrity_(materials.integrity),
        points_(scheme.points()),
        slots_(phases, scheme),
        slotLength_(kLanes<Real> * (points_ * kState + (integrity_ == nullptr ? 0 : kModes))),
        history_(slots_.count() * slotLength_),
        tangents_(slots_.count() * points_ * kTangent * kLanes<Real>),
        stiffnesses_(pointCount(phases.slabCells())) {
    for (const CellRecipe& recipe : phases.recipes()) describe(recipe, std::get<Laws<6>>(materials.laws));
  }

  [[nodiscard]] bool isEmpty(Index row) const override { return slots_.isEmpty(row); }
  [[nodiscard]] std::span<Real> history() override {
    return {history_.data(), history_.data() + slots_.count() * slotLength_};
  }
  [[nodiscard]] std::span<const float> stiffnesses() const override { return stiffnesses_; }

  void evaluate(Index row, const Evaluation& evaluation, Rows& before, Rows& change, PointSums& sums) override {
    const Real weight = Real{1} / static_cast<Real>(points_);
    Totals totals;
    forEachPack(row, change, [&](const Cells& cells) {
      for (int point = 0; point < points_; ++point) {
        Answer answer = respond(cells, point, strainAt(cells, point, evaluation, before, change), evaluation, sums);
        for (int entry = 0; entry < 6; ++entry) {
          const Value whole = cells.law[kShare] * answer.stress[entry];
          totals.squares += weight * whole * whole;
          totals.stress[entry] += answer.stress[entry] = weight * whole;
        }
#pragma GCC unroll 9
        for (int entry = 0; entry < 9; ++entry)
          storePack(change.line(point, entry) + cells.x, rowEntry<6, Real>(answer.stress.data(), entry));
        keepTangent(cells, point, answer, evaluation, totals);
      }
    });
    slots_.resistHourglass(row, change);
    if (integrity_ != nullptr) forEachPack(row, change, [&](const Cells& cells) { recallHourglass(cells, change); });
    PackSlots<Real>::template addStress<6>(totals.stress, sums);
    sums.squares += sumOfLanes<Real>(totals.squares);
    sums.bulk += sumOfLanes<Real>(totals.bulk);
    sums.shear += sumOfLanes<Real>(totals.shear);
    sums.hourglass += sumOfLanes<Real>(totals.hourglass);
  }

  void applyTangent(Index row, const Vector<9>& meanGradient, Rows& change, PointSums& sums) const override {
    slots_.template applyTangent<6>(row, meanGradient, change, sums, [&](Index point, const Tensor& strain) {
      const Real* const tangent = tangents_.data() + point * kTangent * kLanes<Real>;
      const auto entryAt = [&](int entry) { return loadPack(tangent + entry * kLanes<Real>); };
      const Value pressure = entryAt(6) * (strain[0] + strain[1] + strain[2]);
      Value along{};
#pragma GCC unroll 6
      for (int entry = 0; entry < 6; ++entry) along += entryAt(entry) * strain[entry];
      Tensor stress;
#pragma GCC unroll 6
      for (int entry = 0; entry < 6; ++entry)
        stress[entry] = entryAt(7) * strain[entry] - along * entryAt(entry) + (entry < 3 ? pressure : Value{});
      return stress;
    });
  }

  void commit(Index row, const Evaluation& evaluation, Rows& before, Rows& change,
              const typename MaterialPoints<Real>::Recorder& record) override {
    const Real weight = Real{1} / static_cast<Real>(points_);
    PointSums unused;
    forEachPack(row, change, [&](const Cells& cells) {
      Means means;
      for (int point = 0; point < points_; ++point) {
        const Tensor strain = strainAt(cells, point, evaluation, before, change);
        const Answer answer = respond(cells, point, strain, evaluation, unused);
        Real* const state = stateOf(cells, point);
        for (int entry = 0; entry < 6; ++entry) {
          Real* const plastic = state + entry * kLanes<Real>;
          storePack(plastic, loadPack(plastic) + kRoot * answer.step * answer.direction[entry]);
          means.strain[entry] += weight * strain[entry];
          means.stress[entry] += weight * cells.law[kCarried] * answer.stress[entry];
        }
        const Value accumulated = loadPack(state + 6 * kLanes<Real>) + answer.step;
        storePack(state + 6 * kLanes<Real>, accumulated);
        storePack(state + 7 * kLanes<Real>, loadPack(state + 7 * kLanes<Real>) + answer.swelling);
        means.accumulated += weight * accumulated;
      }
      recordCells(cells, means, record);
    });
    std::fill(change.line(0, 0), change.line(points_, 0), Real{0});
    slots_.resistHourglass(row, change);
    if (integrity_ != nullptr) forEachPack(row, change, [&](const Cells& cells) { rememberHourglass(cells, change); });
  }

 private:
  using Value = Pack<Real>;
  using Tensor = std::array<Value, 6>;
  static constexpr int kState = 8, kTangent = 8, kModes = Rows::kHourglassModes;
  static constexpr auto kRoot = static_cast<Real>(kRootThreeHalves);

  /// `kCarried` is the factor on the stress of a cell's solid, and `kShare` that times the solid's fraction.
  enum Parameter : std::uint8_t {
    kBulk,
    kShear,
    kYield,
    kHardening,
    kKinematic,
    kPressure,
    kStrain,
    kCarried,
    kShare,
    kParameters
  };

  /// One pack of a row.
  struct Cells {
    Index row, x, slot, count;
    std::array<Value, kParameters> law;
    Value integrity;
  };

  /// Of the solid, before it is weakened. The tangent lacks `softening` along the direction, in the measure of a shear
  /// modulus.
  struct Answer {
    Tensor stress, direction;
    Value step, shear, softening;
    Value swelling, bulk;  ///< The step of plastic volume, and the bulk modulus of the tangent.
  };

  struct Totals {
    Tensor stress{};
    Value squares{}, bulk{}, shear{}, hourglass{};
  };

  struct Means {
    Tensor strain{}, stress{};
    Value accumulated{};
  };

  void describe(const CellRecipe& recipe, const Laws<6>& laws) {
    const Share solid = recipe.solids.empty() ? Share{kEmpty, 0} : recipe.solids[0];
    const RadialLaw empty{{0, 1}, nullptr};
    const auto [elastic, flow] = solid.material == kEmpty ? empty : laws[solid.material]->asRadial().value_or(empty);
    const bool isLinear = flow != nullptr && flow->isLinear();
    const Weakening& weakening = recipe.weakening;
    const std::array<double, kParameters> law = {
        elastic.lambda + 2 * elastic.mu / 3,
        elastic.mu,
        isLinear ? flow->hardening.yieldStress : 1e30,
        isLinear ? weakening.hardening * flow->hardening.linear : 0,
        flow != nullptr ? flow->kinematic : 0,
        flow != nullptr ? std::min(1e30, weakening.pressure * flow->hardening.yieldStress) : 1e30,
        weakening.strain,
        weakening.stress,
        weakening.stress * solid.fraction};
    for (int entry = 0; entry < kParameters; ++entry) parameters_[entry].push_back(static_cast<Real>(law[entry]));
    curvedFlows_.push_back(isLinear ? nullptr : flow);
    hasCurvedFlows_ = hasCurvedFlows_ || curvedFlows_.back() != nullptr;
  }

  /// Zeroes the gradients of the packs without solid, and visits the rest.
  template <class Visit>
  void forEachPack(Index row, Rows& change, const Visit& visit) {
    const auto recipes = phases_.row(row);
    Cells cells{row, 0, 0, 0, {}, Value{} + 1};
    for (const Index slot : slots_.ofRow(row)) {
      cells.slot = slot;
      cells.count = std::min<Index>(kLanes<Real>, std::ssize(recipes) - cells.x);
      if (slot < 0) {
        for (int line = 0; line < 9 * points_; ++line) storePack(change.line(0, line) + cells.x, Value{});
      } else {
        LaneNumbers<Real> numbers{};
        std::memcpy(&numbers, recipes.data() + cells.x, cells.count * sizeof(std::uint32_t));
        for (int entry = 0; entry < kParameters; ++entry) cells.law[entry] = gather(parameters_[entry].data(), numbers);
        for (Index lane = 0; integrity_ != nullptr && lane < cells.count; ++lane)
          cells.integrity[lane] = (*integrity_)[row * std::ssize(recipes) + cells.x + lane];
        cells.law[kShare] *= cells.integrity;
        visit(cells);
      }
      cells.x += kLanes<Real>;
    }
  }

  [[nodiscard]] Real* stateOf(const Cells& cells, int point) {
    return history_.data() + cells.slot * slotLength_ + point * kState * kLanes<Real>;
  }

  /// Of the solid.
  [[gnu::always_inline]] static Tensor strainAt(const Cells& cells, int point, const Evaluation& evaluation,
                                                Rows& before, Rows& change) {
    std::array<Value, 9> gradient;
#pragma GCC unroll 9
    for (int entry = 0; entry < 9; ++entry) {
      const Value whole = static_cast<Real>(evaluation.meanGradient[entry]) +
                          loadPack(before.line(point, entry) + cells.x) + loadPack(change.line(point, entry) + cells.x);
      gradient[entry] = cells.law[kShare] > 0 ? cells.law[kStrain] * whole : Value{};
    }
    return strainOf<6, Real>(gradient);
  }

  [[gnu::always_inline]] Answer respond(const Cells& cells, int point, const Tensor& strain,
                                        const Evaluation& evaluation, PointSums& sums) {
    const auto& law = cells.law;
    const Real* const state = stateOf(cells, point);
    const Value swelling = strain[0] + strain[1] + strain[2];
    Answer answer;
    Value squares{};
#pragma GCC unroll 6
    for (int entry = 0; entry < 6; ++entry) {
      const Value plastic = loadPack(state + entry * kLanes<Real>);
      answer.stress[entry] = 2 * law[kShear] * (strain[entry] - plastic - (entry < 3 ? swelling / 3 : Value{}));
      answer.direction[entry] = answer.stress[entry] - (Real{2} / 3) * law[kKinematic] * plastic;
      squares += answer.direction[entry] * answer.direction[entry];
    }
    const Value length = rootOfPack<Real>(squares);
    const Value accumulated = loadPack(state + 6 * kLanes<Real>);
    const Value excess = kRoot * length - law[kYield] - law[kHardening] * accumulated;
    Value modulus = 3 * law[kShear] + law[kKinematic] + law[kHardening];
    // A point that rests on the yield surface must not start to flow by rounding alone.
    answer.step = excess > 16 * std::numeric_limits<Real>::epsilon() * length ? excess / modulus : Value{};
    if (hasCurvedFlows_ && !returnCurved(cells, kRoot * length, accumulated, evaluation, answer.step, modulus))
      sums.admissible = false;
    // Pores within a boxel let it change its volume for good, at a limit that hardens a little.
    const Value swollen = loadPack(state + 7 * kLanes<Real>);
    const Value poreHardening = law[kHardening] / 2 + law[kBulk] / 500;
    const Value pressure = law[kBulk] * (swelling - swollen);
    const Value shifted = pressure - poreHardening * swollen;
    const Value beyond = shifted > law[kPressure] ? shifted - law[kPressure]
                                                  : (shifted < -law[kPressure] ? shifted + law[kPressure] : Value{});
    answer.swelling = beyond / (law[kBulk] + poreHardening);
    answer.bulk = beyond == 0 ? law[kBulk] : poreHardening;
    const auto flows = answer.step > 0;
    const Value inverse = flows ? 1 / length : Value{};
    const Value relief = 2 * kRoot * law[kShear] * answer.step;
#pragma GCC unroll 6
    for (int entry = 0; entry < 6; ++entry) {
      answer.direction[entry] *= inverse;
      answer.stress[entry] +=
          (entry < 3 ? pressure - law[kBulk] * answer.swelling : Value{}) - relief * answer.direction[entry];
    }
    answer.shear = law[kShear] * (1 - relief * inverse);
    answer.softening = flows ? answer.shear - law[kShear] * (1 - 3 * law[kShear] / modulus) : Value{};
    return answer;
  }

  /// Hardening that is no straight line takes an iteration for each point.
  [[gnu::noinline]] bool returnCurved(const Cells& cells, const Value& trialStress, const Value& accumulated,
                                      const Evaluation& evaluation, Value& step, Value& modulus) const {
    for (Index lane = 0; lane < cells.count; ++lane) {
      const std::uint32_t recipe = phases_.row(cells.row)[cells.x + lane];
      const PlasticFlow* const flow = curvedFlows_[recipe];
      if (flow == nullptr) continue;
      // In the plastic strain that hardens, the spring is softer by that factor.
      const double factor = flow->kinematic == 0 ? phases_.recipes()[recipe].weakening.hardening : 1;
      const auto found = flow->radialStep(cells.law[kShear][lane] / factor, trialStress[lane],
                                          factor * accumulated[lane], factor * evaluation.increment.seconds);
      if (!found) return false;
      step[lane] = static_cast<Real>(found->value / factor);
      if (found->value > 0) modulus[lane] = static_cast<Real>(std::min(found->slope * factor, 1e30));
    }
    return true;
  }

  [[gnu::always_inline]] void keepTangent(const Cells& cells, int point, const Answer& answer,
                                          const Evaluation& evaluation, Totals& totals) {
    const Value factor = cells.law[kShare] * cells.law[kStrain];
    const Value weighted = factor / static_cast<Real>(points_);
    const Value least = static_cast<Real>(kLeastHourglass) * cells.law[kShear];
    const Value shear = answer.shear - answer.softening / 5 + least;
    totals.bulk += weighted * answer.bulk;
    totals.shear += weighted * shear;
    for (Index lane = 0; lane < cells.count; ++lane)
      stiffnesses_[cells.row * phases_.cells()[0] + cells.x + lane] = static_cast<float>((factor * shear)[lane]);
    if (slots_.hasHourglass()) {
      const Value softest = answer.shear - answer.softening;
      if (evaluation.hourglass) storePack(slots_.hourglass(cells.slot), factor * (softest > least ? softest : least));
      totals.hourglass += loadPack(slots_.hourglass(cells.slot));
    }
    if (!evaluation.tangent) return;
    Real* const tangent = tangents_.data() + (cells.slot * points_ + point) * kTangent * kLanes<Real>;
    const Value size = rootOfPack<Real>(answer.softening > 0 ? 2 * weighted * answer.softening : Value{});
#pragma GCC unroll 6
    for (int entry = 0; entry < 6; ++entry) storePack(tangent + entry * kLanes<Real>, size * answer.direction[entry]);
    storePack(tangent + 6 * kLanes<Real>, weighted * (answer.bulk - (Real{2} / 3) * answer.shear));
    storePack(tangent + 7 * kLanes<Real>, 2 * weighted * answer.shear);
  }

  // Where cells take damage, their hourglass forces must fade with them. So each cell remembers its own, as they would
  // be without damage, and adds none to those that the nodes remember.

  void recallHourglass(const Cells& cells, Rows& change) {
    for (int mode = 0; mode < kModes; ++mode) {
      Real* const force = change.hourglass(mode) + cells.x;
      storePack(force, loadPack(force) + cells.integrity * loadPack(stateOf(cells, points_) + mode * kLanes<Real>));
    }
  }

  void rememberHourglass(const Cells& cells, Rows& change) {
    for (int mode = 0; mode < kModes; ++mode) {
      Real* const remembered = stateOf(cells, points_) + mode * kLanes<Real>;
      Real* const force = change.hourglass(mode) + cells.x;
      storePack(remembered, loadPack(remembered) + loadPack(force) / cells.integrity);
      storePack(force, Value{});
    }
  }

  void recordCells(const Cells& cells, const Means& means,
                   const typename MaterialPoints<Real>::Recorder& record) const {
    for (Index lane = 0; lane < cells.count; ++lane) {
      if (phases_.row(cells.row)[cells.x + lane] == kEmpty) continue;
      PhaseRecord own{.accumulated = means.accumulated[lane], .volume = 1, .leastVolume = 1};
      std::array<double, 6> strain{};
      for (int entry = 0; entry < 6; ++entry) {
        strain[entry] = means.strain[entry][lane];
        own.stress[entry] = cells.integrity[lane] * means.stress[entry][lane];
      }
      for (int entry = 0; entry < 9; ++entry) own.gradient[entry] = rowEntry<6, double>(strain.data(), entry);
      record(cells.x + lane, {&own, 1});
    }
  }

  const CellPhases& phases_;
  const std::vector<float>* integrity_;
  int points_;
  PackSlots<Real> slots_;
  Index slotLength_;
  /// By recipe.
  std::array<std::vector<Real>, kParameters> parameters_;
  std::vector<const PlasticFlow*> curvedFlows_;
  bool hasCurvedFlows_ = false;
  /// For each point of a slot: the plastic strain, the accumulated one, and the plastic change of volume.
  Buffer<Real> history_;
  Buffer<Real> tangents_;
  std::vector<float> stiffnesses_;
};

}  // namespace tomomech
