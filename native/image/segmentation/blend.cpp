#include "image/segmentation/blend.h"

#include "core/window.h"

namespace tomomech {

std::vector<double> blendedVolumes(const Volume& classes, const Volume& blend, int count) {
  constexpr Index kIndices = 256;
  std::array<Index, kIndices> totals{};
  Index* const parts = totals.data();
  const auto* const own = classes.values<std::uint8_t>();
  const auto* const second = blend.values<SecondPhase>();
  const Extent& size = classes.size();
#pragma omp parallel for reduction(+ : parts[:kIndices])
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    const Index end = (row + 1) * size[0];
    for (Index first = row * size[0], last = first; first < end; first = ++last) {
      while (last + 1 < end && own[last + 1] == own[first] && second[last + 1].parts == 0) ++last;
      parts[own[first]] += 255 * (last - first + 1) - second[first].parts;
      parts[second[first].index] += second[first].parts;
    }
  }
  std::vector<double> volumes(count);
  for (int index = 0; index < count; ++index) volumes[index] = static_cast<double>(totals[index]) / 255;
  return volumes;
}

void carryBlend(const Volume& before, const Volume& blend, const Volume& after, Volume& output) {
  const Extent& size = before.size();
  forEachInParallel(size, [&](const Extent& voxel, Index offset) {
    const SecondPhase second = blend.values<SecondPhase>()[offset];
    if (second.parts == 0 || before.indexAt(offset) != after.indexAt(offset)) return;
    forFaceNeighbours(size, voxel[1] + size[1] * voxel[2], voxel[0], [&](Index other) {
      if (after.indexAt(other) == second.index) output.writable<SecondPhase>()[offset] = second;
    });
  });
}

void sampleOccupancy(const Volume& classes, const Volume& blend, const std::vector<int>& empty, const Region& region,
                     Volume& output) {
  const auto isFull = [&](int index) { return std::ranges::count(empty, index) == 0 ? 1 : 0; };
  forEachInParallel(region.size, [&](const Extent& sample, Index item) {
    const auto along = [&](int axis) { return region.from[axis] + sample[axis] * region.step[axis]; };
    const Index offset = offsetOf(classes.size(), along(0), along(1), along(2));
    const SecondPhase second = blend.values<SecondPhase>()[offset];
    output.writable<std::uint8_t>()[item] =
        isFull(classes.indexAt(offset)) * (255 - second.parts) + isFull(second.index) * second.parts;
  });
}

}  // namespace tomomech
