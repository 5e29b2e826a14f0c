#pragma once
#include <cstdint>
#include <functional>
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
