#pragma once
#include <algorithm>

#include "grid/line_transform.h"

namespace tomomech {

/// Takes the padded rows of a plane through `work`, a pack's width of them at a time. Each lies along one lane of
/// `line`, which has room for whole packs of a row. `work` reads the first `inputs` values and leaves `outputs`.
/// The rest of each row becomes zero.
template <class Real, class Work>
void workAlongRows(Column<Real> plane, Index rows, Column<Real> line, Index inputs, Index outputs, const Work& work) {
  constexpr Index kSide = kLanes<Real>;
  std::array<Pack<Real>, kSide> square;
  for (Index firstRow = 0; firstRow < rows; firstRow += kSide) {
    const Index count = rows - firstRow;
    for (Index x = 0; x < inputs; x += kSide) {
      const Column<Real> tile{plane.first + firstRow * plane.stride + x, plane.stride};
#pragma GCC unroll 16
      for (Index row = 0; row < kSide; ++row) square[row] = row < count ? tile[row] : Pack<Real>{};
      transpose<Real>(square);
#pragma GCC unroll 16
      for (Index row = 0; row < kSide; ++row) line.set(x + row, square[row]);
    }
    work();
    for (Index x = 0; x < plane.stride; x += kSide) {
      const Column<Real> tile{plane.first + firstRow * plane.stride + x, plane.stride};
#pragma GCC unroll 16
      for (Index row = 0; row < kSide; ++row) square[row] = x + row < outputs ? line[x + row] : Pack<Real>{};
      if (x < outputs) transpose<Real>(square);
#pragma GCC unroll 16
      for (Index row = 0; row < kSide; ++row) {
        if (row < count) tile.set(row, square[row]);
      }
    }
  }
}

}  // namespace tomomech
