#pragma once
#include "discretisation/schemes/scheme.h"
#include "solvers/nonlinear/cell_phases.h"
#include "solvers/nonlinear/material_points.h"
#include "solvers/nonlinear/tangent_measures.h"

namespace tomomech {

/// What all kinds of material points share: a slot for each pack of cells that holds solid, the stiffness of the
/// hourglass modes in those slots, and the walk that applies a tangent.
template <class Real>
class PackSlots {
 public:
  using Value = Pack<Real>;

  PackSlots(const CellPhases& phases, const SchemeSettings& scheme)
      : points_(scheme.points()),
        controlled_(scheme.kind == SchemeKind::hourglass),
        packsInRow_(divideUp(phases.cells()[0], kLanes<Real>)),
        count_(layOut(phases)),
        hourglass_(controlled_ ? count_ * kLanes<Real> : 0) {}

  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] Index packsInRow() const { return packsInRow_; }
  /// A pack without solid has −1.
  [[nodiscard]] std::span<const Index> ofRow(Index row) const {
    return std::span(slots_).subspan(row * packsInRow_, packsInRow_);
  }
  [[nodiscard]] bool isEmpty(Index row) const {
    return std::ranges::all_of(ofRow(row), [](Index slot) { return slot < 0; });
  }
  [[nodiscard]] bool hasHourglass() const { return controlled_; }
  [[nodiscard]] Real* hourglass(Index slot) { return hourglass_.data() + slot * kLanes<Real>; }

  /// Turns amplitudes into forces, and returns their product.
  Value resistHourglass(Index row, PointRows<Real>& change) const {
    Value work{};
    for (Index pack = 0; pack < packsInRow_; ++pack) {
      const Index slot = ofRow(row)[pack];
      const Value stiffness = controlled_ && slot >= 0 ? loadPack(hourglass_.data() + slot * kLanes<Real>) : Value{};
      for (int mode = 0; mode < PointRows<Real>::kHourglassModes; ++mode) {
        Real* const values = change.hourglass(mode) + pack * kLanes<Real>;
        const Value amplitude = loadPack(values);
        work += stiffness * amplitude * amplitude;
        storePack(values, stiffness * amplitude);
      }
    }
    return work;
  }

  /// As `MaterialPoints::applyTangent`. `multiply(slot × points + point, strain)` gives the weighted stress.
  template <int Size, class Multiply>
  void applyTangent(Index row, const Vector<9>& meanGradient, PointRows<Real>& change, PointSums& sums,
                    const Multiply& multiply) const {
    std::array<Real, 9> mean{};
    std::copy_n(meanGradient.data(), 9, mean.begin());
    const Index length = change.length();
    std::array<Value, Size> total{};
    Value work = resistHourglass(row, change);
    for (Index point = 0; point < points_; ++point) {
      Real* lines = change.line(point, 0);
      for (const Index slot : ofRow(row)) {
        std::array<Value, Size> stress{};
        if (slot >= 0) {
          std::array<Value, 9> gradient;
#pragma GCC unroll 9
          for (int entry = 0; entry < 9; ++entry) gradient[entry] = loadPack(lines + entry * length) + mean[entry];
          const auto strain = strainOf<Size, Real>(gradient);
          stress = multiply(slot * points_ + point, strain);
#pragma GCC unroll 9
          for (int entry = 0; entry < Size; ++entry) {
            work += stress[entry] * strain[entry];
            total[entry] += stress[entry];
          }
        }
#pragma GCC unroll 9
        for (int entry = 0; entry < 9; ++entry)
          storePack(lines + entry * length, rowEntry<Size, Real>(stress.data(), entry));
        lines += kLanes<Real>;
      }
    }
    sums.squares += sumOfLanes<Real>(work);
    addStress<Size>(total, sums);
  }

  template <int Size>
  static void addStress(const std::array<Value, Size>& total, PointSums& sums) {
    std::array<double, Size> summed{};
    for (int entry = 0; entry < Size; ++entry) summed[entry] = sumOfLanes<Real>(total[entry]);
    for (int entry = 0; entry < 9; ++entry) sums.stress[entry] += rowEntry<Size, double>(summed.data(), entry);
  }

 private:
  Index layOut(const CellPhases& phases) {
    const auto [length, rows, planes] = phases.slabCells();
    slots_.assign(rows * planes * packsInRow_, -1);
    Index count = 0;
    for (Index row = 0; row < rows * planes; ++row) {
      for (Index x = 0; x < length; ++x) {
        Index& slot = slots_[row * packsInRow_ + x / kLanes<Real>];
        if (phases.row(row)[x] != kEmpty && slot < 0) slot = count++;
      }
    }
    return count;
  }

  int points_;
  bool controlled_;
  Index packsInRow_;
  std::vector<Index> slots_;
  Index count_;
  Buffer<Real> hourglass_;
};

}  // namespace tomomech
