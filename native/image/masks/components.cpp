#include "image/masks/components.h"

#include <array>
#include <bit>
#include <cstring>
#include <limits>
#include <numeric>

#include "core/errors.h"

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

Index countRuns(const std::vector<std::uint8_t>& marks) {
  return std::inner_product(marks.begin() + 1, marks.end(), marks.begin(), 0, std::plus<>(), std::greater<>());
}

void listRuns(const std::vector<std::uint8_t>& marks, Run* runs) {
  constexpr std::int32_t kWord = sizeof(std::uint64_t);
  bool inside = false;
  for (std::int32_t first = 0; first + kWord < std::ssize(marks); first += kWord) {
    // Little-endian, like the volumes.
    std::array<std::uint64_t, 2> words{};
    for (int shift = 0; shift < 2; ++shift) std::memcpy(&words[shift], &marks[first + shift], kWord);
    for (std::uint64_t changes = words[0] ^ words[1]; changes != 0; changes &= changes - 1) {
      const std::int32_t x = first + std::countr_zero(changes) / 8;
      if (inside) {
        runs++->last = x - 1;
      } else {
        runs->first = x;
      }
      inside = !inside;
    }
  }
}

Runs findRuns(const Volume& volume, int wanted, bool inverted) {
  return volume.withIndices([&](const auto* values) {
    return findRuns(volume.size(), [=](Index offset) { return (values[offset] == wanted) != inverted; });
  });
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
