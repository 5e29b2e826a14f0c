#pragma once
#include <cstdint>
#include <numeric>
#include <vector>

#include "grid/volume.h"

namespace tomomech {

struct Run {
  std::int32_t first, last;
};

/// Stretches of voxels along x. Those of row y + size[1] * z start at `starts[row]`.
struct Runs {
  std::vector<Run> runs;
  std::vector<Index> starts;
};

/// The runs of the voxels for whose offsets `inside` holds.
template <class Inside>
Runs findRuns(const Extent& size, const Inside& inside) {
  const Index rows = size[1] * size[2];
  const auto scan = [&](Index row, const auto& visit) {
    for (std::int32_t x = 0; x < size[0]; ++x) {
      if (!inside(row * size[0] + x)) continue;
      const std::int32_t first = x;
      while (x + 1 < size[0] && inside(row * size[0] + x + 1)) ++x;
      visit(first, x);
    }
  };
  Runs found{{}, std::vector<Index>(rows + 1)};
#pragma omp parallel for
  for (Index row = 0; row < rows; ++row) scan(row, [&](std::int32_t, std::int32_t) { ++found.starts[row + 1]; });
  std::partial_sum(found.starts.begin(), found.starts.end(), found.starts.begin());
  found.runs.resize(found.starts.back());
#pragma omp parallel for
  for (Index row = 0; row < rows; ++row) {
    Index run = found.starts[row];
    scan(row, [&](std::int32_t first, std::int32_t last) { found.runs[run++] = {first, last}; });
  }
  return found;
}

/// The runs of an index volume whose index is `wanted`, or with `inverted` any other.
Runs findRuns(const Volume& volume, int wanted, bool inverted);

/// The connected sets of runs, numbered in the order of their first voxels. The volume is not periodic.
struct Components {
  std::vector<std::uint32_t> ofRun;
  std::vector<Index> voxels;
};

/// Voxels that share a face are joined, and with `diagonals` also those that share an edge or a corner.
Components connect(const Runs& found, const Extent& size, bool diagonals);

}  // namespace tomomech
