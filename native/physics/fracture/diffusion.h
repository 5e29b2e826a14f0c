#pragma once
#include <cmath>
#include <functional>
#include <vector>

#include "materials/boxels/majority.h"
#include "parallel/halo_planes.h"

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

  /// Replaces each value by `update(stencil)` until about `tolerance` of error is left.
  template <class Update>
  void relax(std::vector<double>& values, double tolerance, const Update& update) {
    std::fill(moved_.begin(), moved_.end(), 0);
    // Planes of one colour are no neighbours. An odd count needs a third colour, where it wraps around.
    const Index paired = wholePlanes_ - wholePlanes_ % 2;
    const std::array<std::array<Index, 2>, 3> colours = {{{0, paired}, {1, paired}, {paired, wholePlanes_}}};
    bool moving = true;
    for (int sweep = 1; moving && sweep < kMostSweeps; ++sweep) {
      moving = false;
      for (const auto& colour : colours) {
        if (colour[0] >= colour[1]) continue;
        valueHalo_.fetch(values, size_[0] * size_[1]);
        movedHalo_.fetch(moved_, stretches_ * size_[1]);
        const Index first = std::max(colour[0] - planesBelow_, (colour[0] + planesBelow_) % 2);
        const Index end = std::min(colour[1] - planesBelow_, size_[2]);
#pragma omp parallel for schedule(dynamic) reduction(|| : moving) if (end - first > 2)
        for (Index z = first; z < end; z += 2) {
          for (Index y = 0; y < size_[1]; ++y)
            moving = relaxRow(values.data(), y, z, sweep, tolerance, update) || moving;
        }
      }
      moving = ranks::any(moving);
    }
  }

  /// Solves smoothed − div(coefficient ∇ smoothed) = local, starting from what `smoothed` holds.
  void smooth(const std::vector<double>& local, std::vector<double>& smoothed, double tolerance);

 private:
  static constexpr Index kStretch = 16;
  static constexpr int kMostSweeps = 100'000;

  struct Links {
    std::array<float, 3> upper;
    float factor;
  };

  /// The rows before one along y and z, and then those after it.
  template <class Value>
  [[nodiscard]] std::array<const Value*, 4> beside(const HaloPlanes<Value>& halo, Index length, Index y,
                                                   Index z) const {
    return {halo.plane(z) + ((y == 0 ? size_[1] : y) - 1) * length, halo.plane(z - 1) + y * length,
            halo.plane(z) + nextAround(y, size_[1]) * length, halo.plane(z + 1) + y * length};
  }

  template <class Update>
  bool relaxRow(double* values, Index y, Index z, int sweep, double tolerance, const Update& update) {
    const Index row = y + size_[1] * z;
    const auto valuesBeside = beside(valueHalo_, size_[0], y, z);
    const auto linksBeside = beside(linkHalo_, size_[0], y, z);
    const auto movedBeside = beside(movedHalo_, stretches_, y, z);
    int* const moved = moved_.data() + row * stretches_;
    bool moving = false;
    for (Index stretch = 0; stretch < stretches_; ++stretch) {
      int latest = std::max(
          {moved[stretch], moved[nextAround(stretch, stretches_)], moved[(stretch == 0 ? stretches_ : stretch) - 1]});
      for (const int* const other : movedBeside) latest = std::max(latest, other[stretch]);
      if (latest < sweep - 1) continue;
      double excess = 0;
      // Even cells go first, so that no cell waits for the one before it.
      for (Index parity = 0; parity < 2; ++parity) {
        for (Index x = stretch * kStretch + parity; x < std::min(size_[0], (stretch + 1) * kStretch); x += 2) {
          const Index offset = row * size_[0] + x;
          const Links& own = links_[offset];
          const Index before = row * size_[0] + (x == 0 ? size_[0] : x) - 1;
          const std::array<double, 3> links = {links_[before].upper[0], linksBeside[0][x].upper[1],
                                               linksBeside[1][x].upper[2]};
          const std::array<double, 3> lower = {values[before], valuesBeside[0][x], valuesBeside[1][x]};
          const std::array<double, 3> upper = {values[row * size_[0] + nextAround(x, size_[0])], valuesBeside[2][x],
                                               valuesBeside[3][x]};
          Stencil stencil{offset, 0, 0, values[offset], own.factor};
#pragma GCC unroll 3
          for (int axis = 0; axis < 3; ++axis) {
            stencil.pull += links[axis] * lower[axis] + own.upper[axis] * upper[axis];
            stencil.conductance += links[axis] + own.upper[axis];
          }
          values[offset] = update(stencil);
          excess = std::max(excess, std::abs(values[offset] - stencil.value) - tolerance * (2 - own.factor));
        }
      }
      if (excess > 0) moved[stretch] = sweep;
      moving = moving || excess > 0;
    }
    return moving;
  }

  Extent size_;
  Index planesBelow_, wholePlanes_, stretches_;
  std::vector<Links> links_;
  std::vector<int> moved_;  ///< For each stretch of a row, the last sweep that changed it.
  HaloPlanes<Links> linkHalo_;
  HaloPlanes<double> valueHalo_;
  HaloPlanes<int> movedHalo_;
};

}  // namespace tomomech
