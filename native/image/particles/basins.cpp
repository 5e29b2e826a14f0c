#include "image/particles/basins.h"

#include <atomic>
#include <unordered_map>

#include "image/filters/smoothing.h"
#include "image/masks/connected_sets.h"
#include "image/morphology/crofton.h"
#include "image/morphology/distance_map.h"

namespace tomomech {
namespace {

/// In voxels. It levels the ripples that the voxels' steps leave along a ridge.
constexpr double kDistanceSmoothing = 0.7;
/// A slope that a face of the volume cuts off is taken to go on for this many voxels.
constexpr float kSlopeBeyondFace = 6;
/// A hole of a few voxels is noise, and would make a ring of peaks around itself.
constexpr Index kLargestPinhole = 8;

/// Where most of the space beside the particles hangs together, a closed hole lies within one, as gas does in a powder.
BitVolume withoutCavities(const BitVolume& set) {
  const BitVolume rest = ~set;
  const ConnectedSets holes(rest, /*diagonals=*/false);
  const std::vector<ConnectedSets::Place> places = holes.places();
  const bool isPacking = 2 * holes.most() > rest.count();
  const auto isClosed = [&](const Window& bounds) {
    for (int axis = 0; axis < 3; ++axis) {
      if (set.size()[axis] == 1 || bounds.first[axis] == 0 || bounds.end[axis] == set.size()[axis]) return false;
    }
    return true;
  };
  return set | holes.select([&](Index hole) {
    const Index voxels = holes.voxels(hole);
    const Window& bounds = places[hole].bounds;
    const Index box =
        (bounds.end[0] - bounds.first[0]) * (bounds.end[1] - bounds.first[1]) * (bounds.end[2] - bounds.first[2]);
    // A cavity that a face cuts is round, and fills half of its box. A gap between particles has pointed corners.
    const bool isRound = std::ranges::min(set.size()) > 1 && 2 * voxels >= box;
    return voxels <= kLargestPinhole || (isPacking && voxels < holes.most() && (isRound || isClosed(bounds)));
  });
}

/// The smoothed distances within a set. Of two equal heights, that with the larger offset counts as higher.
class Relief {
 public:
  Relief(BitVolume set, const Spacing& spacing, const Volume& heights)
      : size_(set.size()), heights_(heights.values<float>()), set_(std::move(set)) {
    for (int side = 0; side < 26; ++side) {
      Spacing way{};
      for (int axis = 0; axis < 3; ++axis) {
        steps_[side][axis] = (side < 13 ? 1 : -1) * kLineSteps[side % 13][axis];
        way[axis] = static_cast<double>(steps_[side][axis]) * spacing[axis];
      }
      strides_[side] = offsetOf(size_, steps_[side][0], steps_[side][1], steps_[side][2]);
      nearness_[side] = static_cast<float>(1 / std::hypot(way[0], way[1], way[2]));
    }
  }

  static constexpr std::uint8_t kPeak = 26;

  [[nodiscard]] const BitVolume& set() const { return set_; }
  [[nodiscard]] float heightAt(Index offset) const { return heights_[offset]; }
  [[nodiscard]] Index stride(int side) const { return strides_[side]; }
  [[nodiscard]] Extent voxelAt(Index row, Index x) const { return {x, row % size_[1], row / size_[1]}; }
  [[nodiscard]] Extent beside(const Extent& voxel, int side) const {
    return {voxel[0] + steps_[side][0], voxel[1] + steps_[side][1], voxel[2] + steps_[side][2]};
  }

  /// What a peak on a face of the volume lacks, since the middle of its particle lies beyond that face.
  [[nodiscard]] float riseBeyond(Index offset) const {
    const Extent voxel = voxelAt(offset / size_[0], offset % size_[0]);
    float rise = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (size_[axis] == 1 || (voxel[axis] != 0 && voxel[axis] != size_[axis] - 1)) continue;
      rise = std::max(rise, heights_[offset] - heights_[offset + (voxel[axis] == 0 ? 1 : -1) * strides_[axis]]);
    }
    return kSlopeBeyondFace * rise;
  }

  [[nodiscard]] std::uint8_t steepestSide(const Extent& voxel, Index offset) const {
    std::uint8_t steepest = kPeak;
    float most = -1;
    for (int side = 0; side < 26; ++side) {
      const Extent other = beside(voxel, side);
      if (!isWithin(other, size_)) continue;
      const float slope = (heights_[offset + strides_[side]] - heights_[offset]) * nearness_[side];
      if (slope <= most || slope < 0 || (slope == 0 && strides_[side] < 0) || !set_.at(other)) continue;
      most = slope;
      steepest = static_cast<std::uint8_t>(side);
    }
    return steepest;
  }

 private:
  Extent size_;
  const float* heights_;
  BitVolume set_;
  std::array<Extent, 26> steps_{};
  std::array<Index, 26> strides_{};
  std::array<float, 26> nearness_{};
};

std::vector<Basin> climbToPeaks(const Relief& relief, const std::string& scratch, Volume& numbers) {
  const BitVolume& set = relief.set();
  const Index length = set.size()[0];
  Volume sideVolume = Volume::create(scratch, set.size(), VoxelType::uint8);
  auto* const sides = sideVolume.writable<std::uint8_t>();
  auto* const basinAt = numbers.writable<std::uint32_t>();
  set.forEach([&](Index row, Index x) {
    sides[row * length + x] = relief.steepestSide(relief.voxelAt(row, x), row * length + x);
  });
  std::vector<Basin> basins;
  for (Index offset = 0, count = pointCount(set.size()); offset < count; ++offset) {
    if (sides[offset] != Relief::kPeak) continue;
    basins.push_back({relief.heightAt(offset) + relief.riseBeyond(offset), 0});
    basinAt[offset] = static_cast<std::uint32_t>(basins.size());
  }
  // Two threads that climb the same way write the same numbers.
  const auto known = [&](Index offset) { return std::atomic_ref(basinAt[offset]).load(std::memory_order_relaxed); };
  set.forEach([&](Index row, Index x) {
    Index top = row * length + x;
    while (known(top) == 0) top += relief.stride(sides[top]);
    for (Index offset = row * length + x; known(offset) == 0; offset += relief.stride(sides[offset]))
      std::atomic_ref(basinAt[offset]).store(known(top), std::memory_order_relaxed);
  });
  for (Index row = 0; row < set.rows(); ++row)
    set.forRow(row, [&](Index x) { ++basins[basinAt[row * length + x] - 1].voxels; });
  return basins;
}

using Passes = std::unordered_map<std::uint64_t, float>;

void notePasses(const Relief& relief, const Volume& numbers, Index row, Passes& passes) {
  const auto* const basinAt = numbers.values<std::uint32_t>();
  relief.set().forRow(row, [&](Index x) {
    const Index offset = row * numbers.size()[0] + x;
    const Extent voxel = relief.voxelAt(row, x);
    for (int side = 0; side < 13; ++side) {
      if (!isWithin(relief.beside(voxel, side), numbers.size())) continue;
      const Index next = offset + relief.stride(side);
      const auto [first, second] = std::minmax(basinAt[offset], basinAt[next]);
      if (first == 0 || first == second) continue;
      float& height = passes[std::uint64_t{first} << 32U | second];
      height = std::max(height, std::min(relief.heightAt(offset), relief.heightAt(next)));
    }
  });
}

std::vector<Saddle> findSaddles(const Relief& relief, const Volume& numbers) {
  Passes all;
#pragma omp parallel
  {
    Passes own;
#pragma omp for schedule(static) nowait
    for (Index row = 0; row < relief.set().rows(); ++row) notePasses(relief, numbers, row, own);
#pragma omp critical
    for (const auto& [pair, height] : own) all[pair] = std::max(all[pair], height);
  }
  std::vector<Saddle> saddles;
  saddles.reserve(all.size());
  for (const auto& [pair, height] : all)
    saddles.push_back({static_cast<double>(pair >> 32U) - 1, static_cast<double>(pair & 0xffffffffU) - 1, height});
  std::ranges::sort(saddles, {}, [](const Saddle& own) { return std::tuple(-own.height, own.first, own.second); });
  return saddles;
}

}  // namespace

Basins findBasins(const Selection& selection, bool isOpenOutside, const std::string& folder, Volume& numbers,
                  Progress& progress) {
  const Extent& size = selection.size();
  const BitVolume chosen = BitVolume::where(size, [&](Index offset) { return selection.holds(offset); });
  const BitVolume open =
      BitVolume::where(size, [&](Index offset) { return isOpenOutside && selection.isOutside(offset); });
  const BitVolume filled = withoutCavities(chosen | open);
  const DistanceMap distances(filled, selection.spacing(), folder);
  progress.advance(size[2]);
  Volume heights = Volume::create(folder + "/heights.nrrd", size, VoxelType::float32);
  gaussian(distances.volume(), kDistanceSmoothing, heights, progress);
  const Relief relief(filled - open, selection.spacing(), heights);
  Basins found{climbToPeaks(relief, folder + "/sides.nrrd", numbers), {}};
  progress.advance(size[2]);
  found.saddles = findSaddles(relief, numbers);
  return found;
}

std::vector<std::uint32_t> groupBasins(const Basins& found, double depth, double noise, double leastVoxels) {
  std::vector<Basin> groups = found.basins;
  std::vector<std::size_t> parents(groups.size());
  std::iota(parents.begin(), parents.end(), std::size_t{0});
  const auto rootOf = [&](std::size_t basin) {
    while (parents[basin] != basin) basin = parents[basin] = parents[parents[basin]];
    return basin;
  };
  const auto joinWhere = [&](const auto& belongTogether) {
    for (const auto& [first, second, height] : found.saddles) {
      std::size_t high = rootOf(static_cast<std::size_t>(first));
      std::size_t low = rootOf(static_cast<std::size_t>(second));
      if (groups[high].peak < groups[low].peak) std::swap(high, low);
      if (high == low || !belongTogether(groups[high], groups[low], height)) continue;
      parents[low] = high;
      groups[high].voxels += groups[low].voxels;
    }
  };
  joinWhere([&](const Basin& /*high*/, const Basin& low, double height) {
    return low.peak - height < std::max(noise, depth * low.peak);
  });
  joinWhere([&](const Basin& high, const Basin& low, double /*height*/) {
    return std::min(high.voxels, low.voxels) < leastVoxels;
  });
  std::vector<std::uint32_t> numbers(groups.size());
  std::uint32_t count = 0;
  for (std::size_t basin = 0; basin < groups.size(); ++basin) {
    const std::size_t root = rootOf(basin);
    if (numbers[root] == 0 && groups[root].voxels >= leastVoxels) numbers[root] = ++count;
    numbers[basin] = numbers[root];
  }
  return numbers;
}

std::vector<double> sizesOfGroups(const Basins& found, const std::vector<std::uint32_t>& groups) {
  std::vector<double> sizes(groups.empty() ? 0 : std::ranges::max(groups));
  for (std::size_t basin = 0; basin < groups.size(); ++basin) {
    if (groups[basin] != 0) sizes[groups[basin] - 1] += found.basins[basin].voxels;
  }
  std::ranges::sort(sizes);
  return sizes;
}

}  // namespace tomomech
