#pragma once
#include <cstdint>
#include <numeric>
#include <vector>

#include "io/volume.h"

namespace tomomech {

struct Run {
  std::int32_t first, last;
};

/// Stretches of voxels along x. Those of row y + size[1] * z start at `starts[row]`.
struct Runs {
  std::vector<Run> runs;
  std::vector<Index> starts;
};

/// `marks` has a one for each voxel of a row that is inside, after one zero and before nine.
Index countRuns(const std::vector<std::uint8_t>& marks);
void listRuns(const std::vector<std::uint8_t>& marks, Run* runs);

/// The runs of the voxels for whose offsets `inside` holds.
template <class Inside>
Runs findRuns(const Extent& size, const Inside& inside) {
  const Index rows = size[1] * size[2];
  // Neither pass branches on a voxel, which a rough surface would make slow.
  const auto mark = [&](Index row, std::vector<std::uint8_t>& marks) {
    std::uint8_t* const marked = marks.data() + 1;
    const Inside own = inside;
    for (Index x = 0, length = size[0]; x < length; ++x) marked[x] = static_cast<std::uint8_t>(own(row * length + x));
  };
  Runs found{{}, std::vector<Index>(rows + 1)};
  std::vector<std::uint8_t> marks(size[0] + 2 + sizeof(std::uint64_t));
#pragma omp parallel for firstprivate(marks)
  for (Index row = 0; row < rows; ++row) {
    mark(row, marks);
    found.starts[row + 1] = countRuns(marks);
  }
  std::partial_sum(found.starts.begin(), found.starts.end(), found.starts.begin());
  found.runs.resize(found.starts.back());
#pragma omp parallel for firstprivate(marks)
  for (Index row = 0; row < rows; ++row) {
    mark(row, marks);
    listRuns(marks, found.runs.data() + found.starts[row]);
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
