#include "morphology/pore_distances.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "grid/window.h"
#include "morphology/nearest.h"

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

}  // namespace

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
    const std::uint32_t number = numbers.values<std::uint32_t>()[offset];
    if (number == 0) return;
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

}  // namespace tomomech
