#include "image/masks/run_length_mask.h"

#include <algorithm>

namespace tomomech {
namespace {

using Stretches = std::vector<Run>;

/// Keeps of `common` what `other` covers too.
void intersect(Stretches& common, std::span<const Run> other, Stretches& spare) {
  spare.clear();
  auto theirs = other.begin();
  for (auto own = common.begin(); own != common.end() && theirs != other.end();) {
    const Run shared = {std::max(own->first, theirs->first), std::min(own->last, theirs->last)};
    if (shared.first <= shared.last) spare.push_back(shared);
    if (own->last < theirs->last) {
      ++own;
    } else {
      ++theirs;
    }
  }
  common.swap(spare);
}

/// Tries the boxes over a slab whose rows have these stretches in common.
void widenBest(const std::vector<Stretches>& common, Index firstZ, Index depth, Region& best) {
  Stretches spare;
  for (Index first = 0; first < std::ssize(common); first += divideUp(std::ssize(common), 64)) {
    Stretches shared = common[first];
    for (Index last = first; last < std::ssize(common) && !shared.empty(); ++last) {
      intersect(shared, common[last], spare);
      for (const Run& run : shared) {
        const Extent size = {run.last - run.first + 1, last - first + 1, depth};
        if (pointCount(size) > pointCount(best.size)) best = {{run.first, first, firstZ}, size, {1, 1, 1}};
      }
    }
  }
}

}  // namespace

RunLengthMask::RunLengthMask(const Extent& size, const std::optional<std::string>& path) : size_(size) {
  const Index rows = size[1] * size[2];
  runs_.starts.resize(rows + 1);
  if (!path) {
    runs_.runs.assign(rows, {0, static_cast<std::int32_t>(size[0] - 1)});
    std::iota(runs_.starts.begin(), runs_.starts.end(), 0);
    return;
  }
  const Volume file = Volume::open(*path);
  const auto* const values = file.values<std::int32_t>();
  if (file.size()[0] == 2) {
    for (Index row = 0; row < rows; ++row) {
      if (values[2 * row] < values[2 * row + 1]) runs_.runs.push_back({values[2 * row], values[2 * row + 1] - 1});
      runs_.starts[row + 1] = std::ssize(runs_.runs);
    }
    return;
  }
  std::copy_n(values, rows + 1, runs_.starts.begin());
  const auto* const first = reinterpret_cast<const Run*>(values + rows + 1);
  runs_.runs.assign(first, first + runs_.starts.back());
}

void RunLengthMask::write(const Runs& runs, const std::string& path) {
  // A length of 2 is that of the other layout.
  const Index length = std::max<Index>(3, std::ssize(runs.starts) + 2 * std::ssize(runs.runs));
  Volume file = Volume::create(path, {length, 1, 1}, VoxelType::int32);
  std::int32_t* const end = std::copy(runs.starts.begin(), runs.starts.end(), file.writable<std::int32_t>());
  std::copy(runs.runs.begin(), runs.runs.end(), reinterpret_cast<Run*>(end));
}

Index RunLengthMask::voxels() const {
  Index total = 0;
  for (const Run& run : runs_.runs) total += run.last - run.first + 1;
  return total;
}

BitVolume RunLengthMask::bits() const {
  BitVolume inside(size_);
#pragma omp parallel for
  for (Index row = 0; row < inside.rows(); ++row) {
    for (const Run& run : runs(row)) inside.set(row, run);
  }
  return inside;
}

Region RunLengthMask::innerBox() const {
  const Index step = divideUp(size_[2], 64);
  std::vector<Region> bests(divideUp(size_[2], step));
#pragma omp parallel for schedule(dynamic)
  for (Index first = 0; first < size_[2]; first += step) {
    std::vector<Stretches> common(size_[1], {{0, static_cast<std::int32_t>(size_[0] - 1)}});
    Stretches spare;
    for (Index z = first; z < size_[2]; ++z) {
      for (Index y = 0; y < size_[1]; ++y) intersect(common[y], runs(y + size_[1] * z), spare);
      if ((size_[2] - 1 - z) % step == 0) widenBest(common, first, z - first + 1, bests[first / step]);
    }
  }
  return *std::max_element(bests.begin(), bests.end(), [](const Region& left, const Region& right) {
    return pointCount(left.size) < pointCount(right.size);
  });
}

}  // namespace tomomech
