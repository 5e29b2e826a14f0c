#pragma once
#include "fft/line_transform.h"

namespace tomomech {

/// Transposes a square of packs. Only the first `reads` of `from` are there, and only `writes` of `to`. The rest is
/// zero.
template <class Real>
[[gnu::always_inline]] inline void transposeSquare(Column<Real> from, Index reads, Column<Real> to, Index writes) {
  std::array<Pack<Real>, kLanes<Real>> square;
#pragma GCC unroll 16
  for (Index row = 0; row < kLanes<Real>; ++row) square[row] = row < reads ? from[row] : Pack<Real>{};
  transpose<Real>(square);
#pragma GCC unroll 16
  for (Index row = 0; row < kLanes<Real>; ++row) {
    if (row < writes) to.set(row, square[row]);
  }
}

/// Takes the padded rows of a plane through `work`, a pack's width of them at a time. Each lies along one lane of
/// `line`, whose packs are adjacent and which has room for whole packs of a row. `work` reads the first `inputs` values
/// and leaves `outputs`. The rest of each row becomes zero.
template <class Real, class Work>
void workAlongRows(Column<Real> plane, Index rows, Column<Real> line, Index inputs, Index outputs, const Work& work) {
  constexpr Index kSide = kLanes<Real>;
  for (Index firstRow = 0; firstRow < rows; firstRow += kSide) {
    const auto inPlane = [&](Index x) { return Column<Real>{plane.first + firstRow * plane.stride + x, plane.stride}; };
    const auto inLine = [&](Index x) { return Column<Real>{line.first + x * kSide}; };
    for (Index x = 0; x < inputs; x += kSide) transposeSquare(inPlane(x), rows - firstRow, inLine(x), kSide);
    work();
    for (Index x = 0; x < plane.stride; x += kSide)
      transposeSquare(inLine(x), outputs - x, inPlane(x), rows - firstRow);
  }
}

}  // namespace tomomech
