#pragma once
#include <cmath>
#include <functional>
#include <vector>

#include "materials/boxels/majority.h"
#include "parallel/halo_planes.h"
#include "physics/fracture/stretches.h"

namespace tomomech {

/// The gradient term of a damage model: differences across the faces of cells, with harmonic means of the coefficients.
/// Spectral gradients would leak an odd–even mode where the coefficient jumps.
///
/// Its equations reach only a few cells far and have bounds, so they are solved by projected successive over-relaxation
/// (SOR), which passes over all stretches that have come to rest. The result does not depend on the number of threads
/// or ranks.
class Diffusion {
 public:
  struct Cell {
    double coefficient;  ///< Zero seals the cell off.
    double length;       ///< How far a disturbance reaches.
  };

  /// What a cell's equation gets. The gradient term is `conductance` times the value, less `pull`.
  struct Stencil {
    Index offset;
    double pull, conductance, value, factor;

    /// Over-relaxes toward the value that balances the cell.
    [[nodiscard]] double toward(double balanced) const { return value + factor * (balanced - value); }
  };

  Diffusion(const PlainCells& cells, bool periodic, const std::function<Cell(Index)>& cellAt);
  Diffusion(const Diffusion&) = delete;
  Diffusion& operator=(const Diffusion&) = delete;

  /// Replaces each value by `update(stencil)` until about `tolerance` of error is left. With `active`, it starts from
  /// those stretches and their neighbours alone, and adds each that it changes.
  template <class Update>
  void relax(std::vector<double>& values, double tolerance, const Update& update, Stretches* active = nullptr) {
    wake(active);
    // Planes of one colour are no neighbours. An odd count needs a third colour, where it wraps around.
    const Index paired = wholePlanes_ - wholePlanes_ % 2;
    const std::array<std::array<Index, 2>, 3> colours = {{{0, paired}, {1, paired}, {paired, wholePlanes_}}};
    bool moving = true;
    for (int sweep = 1; moving && sweep < kMostSweeps; ++sweep) {
      moving = false;
      for (const auto& colour : colours) {
        if (colour[0] >= colour[1]) continue;
        valueHalo_.fetch(values, size_[0] * size_[1]);
        movedHalo_.fetch(moved_, (stretches_ + 1) * size_[1]);
        const Index first = std::max(colour[0] - planesBelow_, (colour[0] + planesBelow_) % 2);
        const Index end = std::min(colour[1] - planesBelow_, size_[2]);
#pragma omp parallel for schedule(static, 1) reduction(|| : moving) if (end - first > 2)
        for (Index z = first; z < end; z += 2) {
          for (Index y = 0; y < size_[1]; ++y)
            moving = relaxRow(values.data(), y, z, {sweep, tolerance, active}, update) || moving;
        }
      }
      moving = ranks::any(moving);
    }
  }

  /// Solves smoothed − div(coefficient ∇ smoothed) = local, starting from what `smoothed` holds.
  void smooth(const std::vector<double>& local, std::vector<double>& smoothed, double tolerance);

 private:
  static constexpr Index kStretch = Stretches::kLength;
  static constexpr int kMostSweeps = 100'000;

  struct Links {
    std::array<float, 3> upper;
    float factor;
  };

  struct Sweep {
    int number;
    double tolerance;
    Stretches* active;
  };

  void wake(Stretches* active);

  /// The rows before one along y and z, and then those after it.
  template <class Value>
  [[nodiscard]] std::array<const Value*, 4> beside(const HaloPlanes<Value>& halo, Index length, Index y,
                                                   Index z) const {
    return {halo.plane(z) + ((y == 0 ? size_[1] : y) - 1) * length, halo.plane(z - 1) + y * length,
            halo.plane(z) + nextAround(y, size_[1]) * length, halo.plane(z + 1) + y * length};
  }

  template <class Update>
  bool relaxRow(double* values, Index y, Index z, const Sweep& sweep, const Update& update) {
    const Index row = y + size_[1] * z;
    const auto movedBeside = beside(movedHalo_, stretches_ + 1, y, z);
    int* const moved = moved_.data() + row * (stretches_ + 1);
    const auto isAwake = [&](Index stretch, int latest) {
      for (const int* const other : movedBeside) latest = std::max(latest, other[stretch]);
      return latest >= sweep.number - 1;
    };
    if (!isAwake(stretches_, moved[stretches_])) return false;
    bool moving = false;
    for (Index stretch = 0; stretch < stretches_; ++stretch) {
      const int latest = std::max(
          {moved[stretch], moved[nextAround(stretch, stretches_)], moved[(stretch == 0 ? stretches_ : stretch) - 1]});
      if (!isAwake(stretch, latest)) continue;
      const double change = relaxStretch(values, {stretch * kStretch, y, z}, update);
      if (change > 0 && sweep.active != nullptr) (*sweep.active)[row * stretches_ + stretch] = 1;
      if (change <= sweep.tolerance) continue;
      moved[stretch] = moved[stretches_] = sweep.number;
      moving = true;
    }
    return moving;
  }

  /// Returns the largest error that its changes hint at.
  template <class Update>
  double relaxStretch(double* values, const Extent& first, const Update& update) const {
    const auto valuesBeside = beside(valueHalo_, size_[0], first[1], first[2]);
    const auto linksBeside = beside(linkHalo_, size_[0], first[1], first[2]);
    const Index start = offsetOf(size_, 0, first[1], first[2]);
    const Index end = std::min(size_[0], first[0] + kStretch);
    double change = 0;
    // Even cells go first, so that no cell waits for the one before it.
    for (Index parity = 0; parity < 2; ++parity) {
      for (Index x = first[0] + parity; x < end; x += 2) {
        const Links& own = links_[start + x];
        const Index before = start + (x == 0 ? size_[0] : x) - 1;
        const std::array<double, 3> links = {links_[before].upper[0], linksBeside[0][x].upper[1],
                                             linksBeside[1][x].upper[2]};
        const std::array<double, 3> lower = {values[before], valuesBeside[0][x], valuesBeside[1][x]};
        const std::array<double, 3> upper = {values[start + nextAround(x, size_[0])], valuesBeside[2][x],
                                             valuesBeside[3][x]};
        Stencil stencil{start + x, 0, 0, values[start + x], own.factor};
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
          stencil.pull += links[axis] * lower[axis] + own.upper[axis] * upper[axis];
          stencil.conductance += links[axis] + own.upper[axis];
        }
        values[start + x] = update(stencil);
        const double moved = std::abs(values[start + x] - stencil.value);
        if (moved > change * (2 - own.factor)) change = moved / (2 - own.factor);
      }
    }
    return change;
  }

  Extent size_;
  Index planesBelow_, wholePlanes_, stretches_;
  std::vector<Links> links_;
  std::vector<int> moved_;  ///< For each stretch of a row and then for the row, the last sweep that changed it.
  HaloPlanes<Links> linkHalo_;
  HaloPlanes<double> valueHalo_;
  HaloPlanes<int> movedHalo_;
};

}  // namespace tomomech
