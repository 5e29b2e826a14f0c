#include "physics/fracture/diffusion.h"

#include "core/window.h"

namespace tomomech {

Diffusion::Diffusion(const PlainCells& cells, bool periodic, const std::function<Cell(Index)>& cellAt)
    : size_(cells.size),
      planesBelow_(cells.planesBelow),
      wholePlanes_(cells.wholeSize()[2]),
      stretches_(divideUp(size_[0], kStretch)),
      links_(cells.count()),
      moved_((stretches_ + 1) * size_[1] * size_[2]) {
  const Index planeLength = size_[0] * size_[1];
  std::vector<double> bottom(planeLength);
  for (Index offset = 0; offset < planeLength; ++offset) bottom[offset] = cellAt(offset).coefficient;
  HaloPlanes<double> coefficients;
  coefficients.fetch(bottom, planeLength);
  const Extent whole = cells.wholeSize();
  forEachInParallel(size_, [&](const Extent& cell, Index offset) {
    const Cell own = cellAt(offset);
    double reach = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (whole[axis] == 1 || own.coefficient == 0) continue;
      const double square = cells.spacing[axis] * cells.spacing[axis];
      reach += 2 * own.length * own.length / square;
      Extent next = cell;
      next[axis] = nextAround(cell[axis], size_[axis]);
      if (next[axis] == 0 && !periodic && (axis < 2 || cells.planesAbove == 0)) continue;
      const Index neighbour = offsetOf(size_, next[0], next[1], next[2]);
      const double other = axis == 2 && next[2] == 0 ? coefficients.plane(1)[neighbour] : cellAt(neighbour).coefficient;
      links_[offset].upper[axis] = static_cast<float>(2 * own.coefficient * other / (own.coefficient + other) / square);
    }
    // Young's factor, from the rate at which Jacobi's method would converge in a uniform body.
    const double rate = reach / (reach + 1);
    links_[offset].factor = static_cast<float>(2 / (1 + std::sqrt(1 - rate * rate)));
  });
  linkHalo_.fetch(links_, planeLength);
}

void Diffusion::wake(Stretches* active) {
  if (active == nullptr) return std::fill(moved_.begin(), moved_.end(), 0);
  for (Index row = 0; row < size_[1] * size_[2]; ++row) {
    int* const moved = moved_.data() + row * (stretches_ + 1);
    int any = 0;
    for (Index stretch = 0; stretch < stretches_; ++stretch) {
      moved[stretch] = (*active)[row * stretches_ + stretch] - 1;
      any |= moved[stretch] + 1;
    }
    moved[stretches_] = any - 1;
  }
}

void Diffusion::smooth(const std::vector<double>& local, std::vector<double>& smoothed, double tolerance) {
  relax(smoothed, tolerance,
        [&](const Stencil& at) { return at.toward((local[at.offset] + at.pull) / (1 + at.conductance)); });
}

}  // namespace tomomech
