#include "labelling/components.h"

#include <limits>
#include <numeric>

#include "grid/errors.h"

namespace tomomech {
namespace {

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
  const auto among = [&](const auto* values) {
    return findRuns(volume.size(), [=](Index offset) { return (values[offset] == wanted) != inverted; });
  };
  return volume.type() == VoxelType::uint8 ? among(volume.values<std::uint8_t>())
                                           : among(volume.values<std::uint16_t>());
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
