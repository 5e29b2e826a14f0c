#include "image/morphology/pore_distances.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "core/window.h"
#include "image/masks/bit_volume.h"
#include "image/morphology/nearest.h"
#include "image/morphology/voxel_tree.h"

namespace tomomech {
namespace {

double materialBetween(const Extent& first, const Extent& second, const Spacing& spacing) {
  return std::sqrt(squaredDistance(first, second, spacing)) *
         (1 - 1 / std::sqrt(squaredDistance(first, second, {1, 1, 1})));
}

/// The least that `visit(voxel, least)` offers each pore, over all voxels.
template <class Visit>
std::vector<double> leastOver(const Extent& size, std::size_t pores, const Visit& visit) {
  std::vector<double> least(pores, std::numeric_limits<double>::infinity());
#pragma omp parallel
  {
    std::vector<double> own(pores, std::numeric_limits<double>::infinity());
#pragma omp for schedule(dynamic)
    for (Index z = 0; z < size[2]; ++z) {
      Window{{0, 0, z}, {size[0], size[1], z + 1}}.forEach([&](const Extent& voxel) {
        visit(voxel, [&](std::uint32_t number, double value) { own[number - 1] = std::min(own[number - 1], value); });
      });
    }
#pragma omp critical
    std::transform(own.begin(), own.end(), least.begin(), least.begin(),
                   [](double left, double right) { return std::min(left, right); });
  }
  return least;
}

bool showsAir(const Selection& selection) {
  for (Index offset = 0; offset < pointCount(selection.size()); ++offset) {
    if (selection.isOutside(offset)) return true;
  }
  return false;
}

void measureDepths(const Selection& selection, const Volume& numbers, const std::string& scratch,
                   std::vector<Pore>& pores) {
  const Extent& size = selection.size();
  const Spacing& spacing = selection.spacing();
  std::optional<NearestVoxels> air;
  if (showsAir(selection)) {
    const auto markAir = [&](Index row, std::uint8_t* marks) {
      for (Index x = 0; x < size[0]; ++x) marks[x] = static_cast<std::uint8_t>(selection.isOutside(row * size[0] + x));
    };
    air.emplace(size, spacing, markAir, scratch);
  }
  const std::vector<double> depths = leastOver(size, pores.size(), [&](const Extent& voxel, const auto& offer) {
    const Index offset = offsetOf(size, voxel[0], voxel[1], voxel[2]);
    if (!selection.holds(offset)) return;
    const std::uint32_t number = numbers.values<std::uint32_t>()[offset];
    if (air) return offer(number, materialBetween(voxel, air->at(offset), spacing));
    for (int axis = 0; axis < 3; ++axis) {
      if (size[axis] > 1)
        offer(number, static_cast<double>(std::min(voxel[axis], size[axis] - 1 - voxel[axis])) * spacing[axis]);
    }
  });
  for (std::size_t pore = 0; pore < pores.size(); ++pore) pores[pore].depth = depths[pore];
}

void measureGaps(const Spacing& spacing, const Volume& numbers, const std::string& scratch, std::vector<Pore>& pores) {
  if (pores.size() < 2) return;
  const Extent& size = numbers.size();
  const auto* const values = numbers.values<std::uint32_t>();
  const auto markPores = [&](Index row, std::uint8_t* marks) {
    for (Index x = 0; x < size[0]; ++x) marks[x] = static_cast<std::uint8_t>(values[row * size[0] + x] != 0);
  };
  const NearestVoxels nearest(size, spacing, markPores, scratch);
  const Extent strides = {1, size[0], size[0] * size[1]};
  // The shortest line between two pores crosses the border between the voxels that are nearest to each.
  const std::vector<double> gaps = leastOver(size, pores.size(), [&](const Extent& voxel, const auto& offer) {
    const Index offset = offsetOf(size, voxel[0], voxel[1], voxel[2]);
    const Extent own = nearest.at(offset);
    const std::uint32_t number = values[offsetOf(size, own[0], own[1], own[2])];
    for (int axis = 0; axis < 3; ++axis) {
      if (voxel[axis] + 1 == size[axis]) continue;
      const Extent other = nearest.at(offset + strides[axis]);
      const std::uint32_t otherNumber = values[offsetOf(size, other[0], other[1], other[2])];
      if (otherNumber == number) continue;
      const double gap = materialBetween(own, other, spacing);
      offer(number, gap);
      offer(otherNumber, gap);
    }
  });
  for (std::size_t pore = 0; pore < pores.size(); ++pore) pores[pore].gap = gaps[pore];
}

/// The shortest line from a set starts on its wall.
BitVolume wallOf(const BitVolume& set) { return set - set.shrunk(1, BitVolume::Reach::faces); }

/// By owner. Without `numbers`, that is zero.
std::vector<VoxelTree::Item> itemsOf(const BitVolume& wall, const Volume* numbers) {
  const Extent& size = wall.size();
  std::vector<VoxelTree::Item> items;
  items.reserve(wall.count());
  for (Index row = 0; row < wall.rows(); ++row) {
    wall.forRow(row, [&](Index x) {
      const auto narrow = [](Index place) { return static_cast<std::int32_t>(place); };
      items.push_back({{narrow(x), narrow(row % size[1]), narrow(row / size[1])},
                       numbers != nullptr ? numbers->values<std::uint32_t>()[row * size[0] + x] : 0});
    });
  }
  if (numbers != nullptr) std::ranges::sort(items, {}, &VoxelTree::Item::owner);
  return items;
}

/// From the wall of each pore to the nearest voxel of the tree that is not its own.
void searchFrom(const std::vector<VoxelTree::Item>& walls, const VoxelTree& tree, const Spacing& spacing,
                double Pore::*distance, std::vector<Pore>& pores) {
#pragma omp parallel for schedule(dynamic)
  for (std::size_t pore = 0; pore < pores.size(); ++pore) {
    const auto startOf = [&](std::size_t owner) {
      return std::ranges::lower_bound(walls, owner, {}, &VoxelTree::Item::owner);
    };
    const std::span own(startOf(pore + 1), startOf(pore + 2));
    VoxelTree::Nearest nearest;
    for (const VoxelTree::Item& item : own) tree.search(item, nearest);
    pores[pore].*distance = own.empty() ? nearest.squared : materialBetween(nearest.from, nearest.to, spacing);
  }
}

/// Returns false, and sets nothing, where the walls are too many for trees.
bool measureByTrees(const Selection& selection, const Volume& numbers, std::vector<Pore>& pores) {
  const Extent& size = selection.size();
  const BitVolume ofPores = wallOf(BitVolume::where(size, [&](Index offset) { return selection.holds(offset); }));
  const BitVolume ofAir = wallOf(BitVolume::where(size, [&](Index offset) { return selection.isOutside(offset); }));
  constexpr Index kMostItems = 20'000'000;
  if (2 * ofPores.count() + ofAir.count() > std::min(kMostItems, pointCount(size) / 12)) return false;
  const std::vector<VoxelTree::Item> walls = itemsOf(ofPores, &numbers);
  const Spacing& spacing = selection.spacing();
  if (ofAir.count() > 0) {
    searchFrom(walls, VoxelTree(itemsOf(ofAir, nullptr), spacing), spacing, &Pore::depth, pores);
  } else {
    measureDepths(selection, numbers, "", pores);
  }
  if (pores.size() > 1) searchFrom(walls, VoxelTree(walls, spacing), spacing, &Pore::gap, pores);
  return true;
}

}  // namespace

void measureDistances(const Selection& selection, const Volume& numbers, const std::string& scratch,
                      std::vector<Pore>& pores) {
  if (pores.empty() || measureByTrees(selection, numbers, pores)) return;
  measureDepths(selection, numbers, scratch, pores);
  measureGaps(selection.spacing(), numbers, scratch, pores);
}

}  // namespace tomomech
