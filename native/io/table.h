#pragma once
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// Writes doubles, with x for the row and y for the column. `cellsOf(row)` gives an array with a value for each column.
/// A table without rows gets one of zeros.
template <class Row, class Cells>
void writeTable(const std::string& path, const std::vector<Row>& rows, const Cells& cellsOf) {
  const auto count = static_cast<Index>(rows.size());
  const auto columns = static_cast<Index>(cellsOf(Row{}).size());
  Volume table = Volume::create(path, {std::max<Index>(1, count), columns, 1}, VoxelType::float64);
  for (Index row = 0; row < count; ++row) {
    const auto cells = cellsOf(rows[row]);
    for (Index column = 0; column < columns; ++column)
      table.writable<double>()[column * count + row] = std::isinf(cells[column]) ? NAN : cells[column];
  }
}

}  // namespace tomomech
