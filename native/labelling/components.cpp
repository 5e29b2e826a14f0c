#include "labelling/components.h"

#include <limits>
#include <numeric>

#include "grid/errors.h"

namespace tomomech {
namespace {

/// Calls `visit(first, last)` for each run of a row.
template <class Value, class Visit>
void forRuns(const Value* values, Index length, int wanted, bool inverted, const Visit& visit) {
  const auto inside = [&](Index x) { return (values[x] == wanted) != inverted; };
  for (std::int32_t x = 0; x < length; ++x) {
    if (!inside(x)) continue;
    const std::int32_t first = x;
    while (x + 1 < length && inside(x + 1)) ++x;
    visit(first, x);
  }
}

std::uint32_t rootOf(std::vector<std::uint32_t>& parents, std::uint32_t run) {
  while (parents[run] != run) run = parents[run] = parents[parents[run]];
  return run;
}

void joinRows(const Runs& found, Index row, Index otherRow, int slack, std::vector<std::uint32_t>& parents) {
  const auto& runs = found.runs;
  for (Index run = found.starts[row], other = found.starts[otherRow];
       run < found.starts[row + 1] && other < found.starts[otherRow + 1];) {
    if (runs[run].first <= runs[other].last + slack && runs[other].first <= runs[run].last + slack) {
      const std::uint32_t own = rootOf(parents, run);
      const std::uint32_t theirs = rootOf(parents, other);
      parents[std::max(own, theirs)] = std::min(own, theirs);
    }
    ++(runs[run].last < runs[other].last ? run : other);
  }
}

}  // namespace

Runs findRuns(const Volume& volume, int wanted, bool inverted) {
  const Extent& size = volume.size();
  const Index rows = size[1] * size[2];
  const auto scan = [&](Index row, const auto& visit) {
    if (volume.type() == VoxelType::uint8)
      return forRuns(volume.values<std::uint8_t>() + row * size[0], size[0], wanted, inverted, visit);
    forRuns(volume.values<std::uint16_t>() + row * size[0], size[0], wanted, inverted, visit);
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

Components connect(const Runs& found, const Extent& size, bool diagonals) {
  if (found.runs.size() > std::numeric_limits<std::uint32_t>::max())
    throw InputError("The segmentation is too speckled to follow its pieces. Filter or crop the scan.");
  Components components{std::vector<std::uint32_t>(found.runs.size()), {}};
  std::vector<std::uint32_t>& parents = components.ofRun;
  std::iota(parents.begin(), parents.end(), 0);
  const int slack = diagonals ? 1 : 0;
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    const Index y = row % size[1];
    if (y > 0) joinRows(found, row, row - 1, slack, parents);
    for (Index other = std::max<Index>(0, y - slack); row >= size[1] && other <= std::min(size[1] - 1, y + slack);
         ++other) {
      joinRows(found, row, row - size[1] + other - y, slack, parents);
    }
  }
  // A parent always comes before its run, so it holds its component's number by the time that it is asked.
  for (std::size_t run = 0; run < parents.size(); ++run) {
    const bool isRoot = parents[run] == run;
    parents[run] = isRoot ? components.voxels.size() : parents[parents[run]];
    if (isRoot) components.voxels.push_back(0);
    components.voxels[parents[run]] += found.runs[run].last - found.runs[run].first + 1;
  }
  return components;
}

}  // namespace tomomech
