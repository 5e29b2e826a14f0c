#include "image/masks/connected_sets.h"

#include <algorithm>

namespace tomomech {

ConnectedSets::ConnectedSets(const BitVolume& bits, bool diagonals)
    : size_(bits.size()), runs_(bits.runs()), components_(connect(runs_, size_, diagonals)) {}

Index ConnectedSets::most() const {
  return count() == 0 ? 0 : *std::max_element(components_.voxels.begin(), components_.voxels.end());
}

std::optional<Index> ConnectedSets::at(const Extent& voxel) const {
  if (!isWithin(voxel, size_)) return std::nullopt;
  const Index row = voxel[1] + size_[1] * voxel[2];
  for (Index run = runs_.starts[row]; run < runs_.starts[row + 1]; ++run) {
    if (runs_.runs[run].first <= voxel[0] && voxel[0] <= runs_.runs[run].last) return components_.ofRun[run];
  }
  return std::nullopt;
}

BitVolume ConnectedSets::touching(const BitVolume& seeds) const {
  std::vector<char> seeded(count());
  forEachRun([&](Index set, Index row, const Run& run) {
    for (Index x = run.first; x <= run.last && seeded[set] == 0; ++x) seeded[set] = static_cast<char>(seeds.at(row, x));
  });
  return select([&](Index set) { return seeded[set] != 0; });
}

std::vector<ConnectedSets::Place> ConnectedSets::places() const {
  std::vector<Place> found(count(), {{size_, {0, 0, 0}}, {}});
  std::vector<Index> longest(count(), -1);
  forEachRun([&](Index set, Index row, const Run& run) {
    const Extent first = {run.first, row % size_[1], row / size_[1]};
    Window& bounds = found[set].bounds;
    for (int axis = 0; axis < 3; ++axis) {
      bounds.first[axis] = std::min(bounds.first[axis], first[axis]);
      bounds.end[axis] = std::max<Index>(bounds.end[axis], (axis == 0 ? run.last : first[axis]) + 1);
    }
    if (run.last - run.first <= longest[set]) return;
    longest[set] = run.last - run.first;
    found[set].voxel = {(run.first + run.last) / 2, first[1], first[2]};
  });
  return found;
}

BitVolume withoutSpecks(const BitVolume& bits) {
  const ConnectedSets sets(bits, true);
  const Index smallest = std::min(sets.most(), std::max<Index>(64, sets.most() / 1000));
  return sets.select([&](Index set) { return sets.voxels(set) >= smallest; });
}

}  // namespace tomomech
