#include "solvers/nonlinear/material_points.h"

#include "materials/laws/plane_stress.h"
#include "solvers/nonlinear/pack_slots.h"
#include "solvers/nonlinear/radial_points.h"

namespace tomomech {
namespace {

/// Any laws and any mixtures of them, one point at a time and in double precision.
template <class Real, int Size>
class Points final : public MaterialPoints<Real> {
 public:
  using Rows = PointRows<Real>;

  Points(const CellPhases& phases, const Materials& materials, const SchemeSettings& scheme, bool keepsTangent)
      : phases_(phases),
        laws_(std::get<Laws<Size>>(materials.laws)),
        thinAxis_(materials.thinAxis),
        points_(scheme.points()),
        slots_(phases, scheme),
        history_(layOut(materials.hourglassShares)),
        tangents_(keepsTangent ? slots_.count() * points_ * kTriangle * kLanes<Real> : 0),
        stiffnesses_(pointCount(phases.slabCells())) {}

  [[nodiscard]] bool isEmpty(Index row) const override { return slots_.isEmpty(row); }
  [[nodiscard]] std::span<Real> history() override { return {history_.data(), history_.data() + stateStarts_.back()}; }

  [[nodiscard]] std::span<const float> stiffnesses() const override { return stiffnesses_; }

  void evaluate(Index row, const Evaluation& evaluation, Rows& before, Rows& change, PointSums& total) override {
    const double weight = 1.0 / points_;
    PointSums sums;
    Vector<Size> stress;
    Matrix<Size> tangent;
    Matrix<Size>* const wanted = evaluation.tangent || evaluation.hourglass ? &tangent : nullptr;
    forEachPoint(row, evaluation, before, change, [&](const Point& at) {
      const bool found =
          at.recipe < laws_.size()
              ? laws_[at.recipe]->respond(at.strain, evaluation.increment, at.committed, at.trial, stress, wanted)
              : lawOf(at.recipe).respond(at.strain, evaluation.increment, at.committed, at.trial, stress, wanted,
                                         nullptr);
      if (!found) {
        sums.admissible = false;
        return;
      }
      sums.squares += weight * stress.squaredNorm();
#pragma GCC unroll 9
      for (int entry = 0; entry < 9; ++entry) {
        const double value = weight * rowEntry<Size, double>(stress.data(), entry);
        change.line(at.point, entry)[at.x] = static_cast<Real>(value);
        sums.stress[entry] += value;
      }
      if (wanted != nullptr) keep(tangent, row, at, evaluation, sums);
    });
    slots_.resistHourglass(row, change);
    total.merge(sums);
  }

  void applyTangent(Index row, const Vector<9>& meanGradient, Rows& change, PointSums& sums) const override {
    slots_.template applyTangent<Size>(row, meanGradient, change, sums, [&](Index point, const auto& strain) {
      return multiply(tangents_.data() + point * kTriangle * kLanes<Real>, strain);
    });
  }

  void commit(Index row, const Evaluation& evaluation, Rows& before, Rows& change,
              const typename MaterialPoints<Real>::Recorder& record) override {
    std::vector<PhaseResponse<Size>> responses(laws_.size());
    std::vector<PhaseRecord> records(laws_.size());
    forEachPoint(row, evaluation, before, change, [&](const Point& at) {
      const std::vector<Share>& solids = phases_.recipes()[at.recipe].solids;
      Vector<Size> stress;
      // The same evaluation has succeeded before.
      std::ignore = lawOf(at.recipe).respond(at.strain, evaluation.increment, at.committed, at.trial, stress, nullptr,
                                             responses.data());
      std::copy_n(at.trial, traits_[at.recipe].stateSize, at.stored);
      for (std::size_t solid = 0; solid < solids.size(); ++solid) {
        if (at.point == 0) records[solid] = {};
        addPoint(responses[solid], *laws_[solids[solid].material], records[solid]);
        if (at.point + 1 == points_) records[solid].stress /= records[solid].volume;
      }
      if (at.point + 1 == points_) record(at.x, std::span(records).first(solids.size()));
    });
    std::fill(change.line(0, 0), change.line(points_, 0), Real{0});
    slots_.resistHourglass(row, change);
  }

 private:
  using Value = Pack<Real>;
  static constexpr Index kTriangle = Size * (Size + 1) / 2;

  struct Traits {
    int stateSize;
    double elasticShear;
    bool flows;
  };

  struct Point {
    Index x;
    int point;
    std::uint32_t recipe;
    Vector<Size> strain;
    const double* committed;
    double* trial;
    Real* stored;
  };

  [[nodiscard]] CellLaw<Size> lawOf(std::uint32_t recipe) const { return {laws_, phases_.recipes()[recipe]}; }
  [[nodiscard]] Index tangentAt(Index slot, Index point) const {
    return (slot * points_ + point) * kTriangle * kLanes<Real>;
  }

  /// Returns the length of the history.
  Index layOut(const std::vector<double>& hourglassShares) {
    for (const CellRecipe& recipe : phases_.recipes()) {
      const CellLaw<Size> law(laws_, recipe);
      const auto flows = [&](const Share& share) { return laws_[share.material]->stateSize() > (thinAxis_ ? 1 : 0); };
      const double share = traits_.size() < hourglassShares.size() ? hourglassShares[traits_.size()] : 1;
      traits_.push_back({law.stateSize(), share * law.elasticShear(), std::ranges::any_of(recipe.solids, flows)});
      longestState_ = std::max(longestState_, law.stateSize());
    }
    const auto [length, rows, planes] = phases_.slabCells();
    stateStarts_.assign(rows * planes + 1, 0);
    for (Index row = 0; row < rows * planes; ++row) {
      stateStarts_[row + 1] = stateStarts_[row];
      for (const std::uint32_t recipe : phases_.row(row)) stateStarts_[row + 1] += points_ * traits_[recipe].stateSize;
    }
    return stateStarts_.back();
  }

  /// Zeroes the lines of empty cells, and visits the points of the rest.
  template <class Visit>
  void forEachPoint(Index row, const Evaluation& evaluation, Rows& before, Rows& change, const Visit& visit) {
    std::vector<double> states(std::size_t{2} * longestState_);
    Point at{0, 0, 0, {}, states.data(), states.data() + longestState_, history_.data() + stateStarts_[row]};
    const auto recipes = phases_.row(row);
    for (at.x = 0; at.x < slots_.packsInRow() * kLanes<Real>; ++at.x) {
      at.recipe = at.x < std::ssize(recipes) ? recipes[at.x] : kEmpty;
      const int stateSize = traits_[at.recipe].stateSize;
      for (at.point = 0; at.point < points_; ++at.point, at.stored += stateSize) {
        std::array<double, 9> gradient{};
#pragma GCC unroll 9
        for (int entry = 0; entry < 9; ++entry) {
          gradient[entry] = evaluation.meanGradient[entry] + before.line(at.point, entry)[at.x] +
                            std::exchange(change.line(at.point, entry)[at.x], Real{0});
        }
        if (at.recipe == kEmpty) continue;
        at.strain = Vector<Size>(strainOf<Size, double>(gradient).data());
        std::copy_n(at.stored, stateSize, states.data());
        visit(at);
      }
    }
  }

  void keep(const Matrix<Size>& tangent, Index row, const Point& at, const Evaluation& evaluation, PointSums& sums) {
    const Index slot = slots_.ofRow(row)[at.x / kLanes<Real>];
    const Index lane = at.x % kLanes<Real>;
    const double weight = 1.0 / points_;
    const auto& symmetric = symmetricPart<Size>(tangent);
    sums.bulk += weight * bulkOf(symmetric);
    sums.shear += weight * shearOf(symmetric);
    stiffnesses_[row * phases_.cells()[0] + at.x] =
        static_cast<float>(std::max(shearOf(symmetric), kLeastHourglass * traits_[at.recipe].elasticShear));
    if (slots_.hasHourglass()) {
      const Traits& traits = traits_[at.recipe];
      const double elastic = traits.elasticShear;
      Real& stiffness = slots_.hourglass(slot)[lane];
      if (evaluation.hourglass) {
        stiffness = static_cast<Real>(
            traits.flows ? std::clamp(softestShearOf(symmetric), kLeastHourglass * elastic, elastic) : elastic);
      }
      sums.hourglass += stiffness;
    }
    if (!evaluation.tangent) return;
    // Conjugate gradients need a symmetric tangent. Where it is not, Newton's method converges a little more slowly.
    Real* stored = tangents_.data() + tangentAt(slot, at.point) + lane;
#pragma GCC unroll 81
    for (int item = 0; item < Size * Size; ++item) {
      if (item % Size > item / Size) continue;
      *stored = static_cast<Real>(weight / 2 * (tangent(item / Size, item % Size) + tangent(item % Size, item / Size)));
      stored += kLanes<Real>;
    }
  }

  [[gnu::always_inline]] static std::array<Value, Size> multiply(const Real* triangle,
                                                                 const std::array<Value, Size>& strain) {
    std::array<Value, Size> stress{};
#pragma GCC unroll 81
    for (int item = 0; item < Size * Size; ++item) {
      if (item % Size > item / Size) continue;
      const Value modulus = loadPack(triangle);
      stress[item / Size] += modulus * strain[item % Size];
      if (item % Size != item / Size) stress[item % Size] += modulus * strain[item / Size];
      triangle += kLanes<Real>;
    }
    return stress;
  }

  /// Leaves Kirchhoff's stress in the record.
  void addPoint(PhaseResponse<Size>& response, const Law<Size>& law, PhaseRecord& record) const {
    const double weight = 1.0 / points_;
    if (thinAxis_) response.strain[PlaneStress<Size>::entryAcross(*thinAxis_)] = response.state[0];
    double volume = 1;
    if constexpr (Size == 6) {
      record.stress += weight * response.stress;
    } else {
      const Matrix<3> deformation = deformationOf(response.strain);
      volume = deformation.determinant();
      record.stress += weight * toMandel(fromRows(response.stress) * deformation.transpose());
    }
    for (int entry = 0; entry < 9; ++entry)
      record.gradient[entry] += weight * rowEntry<Size, double>(response.strain.data(), entry);
    record.accumulated += weight * law.accumulatedStrain(response.state);
    record.volume += weight * volume;
    record.leastVolume = std::min(record.leastVolume, volume);
  }

  const CellPhases& phases_;
  const Laws<Size>& laws_;
  std::optional<int> thinAxis_;
  int points_;
  PackSlots<Real> slots_;
  int longestState_ = 0;
  std::vector<Traits> traits_;
  std::vector<Index> stateStarts_;
  Buffer<Real> history_, tangents_;
  std::vector<float> stiffnesses_;
};

}  // namespace

template <class Real>
std::unique_ptr<MaterialPoints<Real>> makeMaterialPoints(const CellPhases& phases, const Materials& materials,
                                                         const SchemeSettings& scheme, bool keepsTangent) {
  if (scheme.finite) return std::make_unique<Points<Real, 9>>(phases, materials, scheme, keepsTangent);
  if (isRadial(phases, materials)) return std::make_unique<RadialPoints<Real>>(phases, materials, scheme);
  return std::make_unique<Points<Real, 6>>(phases, materials, scheme, keepsTangent);
}

template std::unique_ptr<MaterialPoints<float>> makeMaterialPoints(const CellPhases&, const Materials&,
                                                                   const SchemeSettings&, bool);
template std::unique_ptr<MaterialPoints<double>> makeMaterialPoints(const CellPhases&, const Materials&,
                                                                    const SchemeSettings&, bool);

}  // namespace tomomech
