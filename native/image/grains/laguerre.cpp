#include "image/grains/laguerre.h"

#include <cmath>

#include "core/window.h"

namespace tomomech {
namespace {

/// Distances on the periodic box.
class Torus {
 public:
  Torus(const Extent& size, const Spacing& spacing) : spacing_(spacing) {
    for (int axis = 0; axis < 3; ++axis) lengths_[axis] = static_cast<double>(size[axis]) * spacing[axis];
  }

  /// The shortest way from a seed to a place, which is in voxels from the centre of the first.
  [[nodiscard]] double way(const Seed& seed, double place, int axis) const {
    const double direct = (place + 0.5) * spacing_[axis] - seed.centre[axis];
    return direct - lengths_[axis] * std::nearbyint(direct / lengths_[axis]);
  }

  [[nodiscard]] double power(const Seed& seed, const Extent& voxel) const {
    double sum = -seed.weight;
    for (int axis = 0; axis < 3; ++axis) sum += std::pow(way(seed, static_cast<double>(voxel[axis]), axis), 2);
    return sum;
  }

  /// The least and the largest power that a seed can have in a tile.
  [[nodiscard]] std::array<double, 2> powerRange(const Seed& seed, const Window& tile) const {
    std::array<double, 2> range = {-seed.weight, -seed.weight};
    for (int axis = 0; axis < 3; ++axis) {
      const double half = static_cast<double>(tile.end[axis] - 1 - tile.first[axis]) / 2;
      const double middle = std::abs(way(seed, static_cast<double>(tile.first[axis]) + half, axis));
      range[0] += std::pow(std::max(0.0, middle - half * spacing_[axis]), 2);
      range[1] += std::pow(middle + half * spacing_[axis], 2);
    }
    return range;
  }

  [[nodiscard]] double wrapped(double position, int axis) const {
    return position - lengths_[axis] * std::floor(position / lengths_[axis]);
  }

 private:
  Spacing spacing_, lengths_{};
};

/// Halves the tile again and again, each time with only the seeds that can still win a voxel in it.
// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the tile's size.
void paintTile(const Torus& torus, const std::vector<Seed>& seeds, const Window& tile, std::vector<int> candidates,
               Volume& numbers) {
  double best = INFINITY;
  for (const int seed : candidates) best = std::min(best, torus.powerRange(seeds[seed], tile)[1]);
  std::erase_if(candidates, [&](int seed) { return torus.powerRange(seeds[seed], tile)[0] > best; });
  if (candidates.size() > 1 && tile.count() > 32) {
    const Extent sides = {tile.end[0] - tile.first[0], tile.end[1] - tile.first[1], tile.end[2] - tile.first[2]};
    const auto axis = std::max_element(sides.begin(), sides.end()) - sides.begin();
    Window low = tile;
    Window high = tile;
    low.end[axis] = high.first[axis] = tile.first[axis] + sides[axis] / 2;
    for (const Window& half : {low, high}) paintTile(torus, seeds, half, candidates, numbers);
    return;
  }
  tile.forEach([&](const Extent& voxel) {
    std::pair<double, int> nearest = {INFINITY, 0};
    for (const int seed : candidates) nearest = std::min(nearest, {torus.power(seeds[seed], voxel), seed});
    numbers.setIndex(offsetOf(numbers.size(), voxel[0], voxel[1], voxel[2]), nearest.second + 1);
  });
}

}  // namespace

void paintGrains(const std::vector<Seed>& seeds, const Spacing& spacing, Volume& numbers) {
  const Extent& size = numbers.size();
  const Torus torus(size, spacing);
  std::vector<int> all;
  while (all.size() < seeds.size()) all.push_back(static_cast<int>(all.size()));
  constexpr Index kLayers = 16;
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; z += kLayers)
    paintTile(torus, seeds, clipped({{0, 0, z}, {size[0], size[1], z + kLayers}}, size), all, numbers);
}

void centreSeeds(const Volume& numbers, const Spacing& spacing, std::vector<Seed>& seeds) {
  const Torus torus(numbers.size(), spacing);
  std::vector<std::array<double, 4>> sums(seeds.size());
  Index offset = 0;
  Window{{0, 0, 0}, numbers.size()}.forEach([&](const Extent& voxel) {
    const int seed = numbers.indexAt(offset++) - 1;
    for (int axis = 0; axis < 3; ++axis)
      sums[seed][axis] += torus.way(seeds[seed], static_cast<double>(voxel[axis]), axis);
    ++sums[seed][3];
  });
  for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
    for (int axis = 0; axis < 3 && sums[seed][3] > 0; ++axis)
      seeds[seed].centre[axis] = torus.wrapped(seeds[seed].centre[axis] + sums[seed][axis] / sums[seed][3], axis);
  }
}

}  // namespace tomomech
