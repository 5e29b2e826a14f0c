#include "image/particles/labels.h"

#include <numeric>

#include "core/directions.h"
#include "core/window.h"
#include "image/morphology/nearest.h"

namespace tomomech {
namespace {

std::uint32_t& numberAt(Volume& numbers, const Extent& voxel) {
  return numbers.writable<std::uint32_t>()[offsetOf(numbers.size(), voxel[0], voxel[1], voxel[2])];
}

/// A click may miss its particle by two voxels, as it does on a neck that the threshold has thinned.
std::vector<Extent> voxelsOfParticleAt(const Extent& place, const Spacing& spacing, Volume& numbers) {
  std::uint32_t own = 0;
  double least = INFINITY;
  around(place, {2, 2, 2}, numbers.size()).forEach([&](const Extent& voxel) {
    if (numberAt(numbers, voxel) == 0 || squaredDistance(voxel, place, spacing) >= least) return;
    least = squaredDistance(voxel, place, spacing);
    own = numberAt(numbers, voxel);
  });
  std::vector<Extent> voxels;
  if (own == 0) return voxels;
  Window{{}, numbers.size()}.forEach([&](const Extent& voxel) {
    if (numberAt(numbers, voxel) == own) voxels.push_back(voxel);
  });
  return voxels;
}

void renumber(const Volume& from, const std::vector<std::uint32_t>& numbers, Volume& to) {
  const Index count = pointCount(from.size());
#pragma omp parallel for
  for (Index offset = 0; offset < count; ++offset) {
    if (const std::uint32_t own = from.values<std::uint32_t>()[offset]; own != 0)
      to.writable<std::uint32_t>()[offset] = numbers[own - 1];
  }
}

}  // namespace

void labelParticles(const Volume& basins, const std::vector<std::uint32_t>& particles, Volume& numbers) {
  renumber(basins, particles, numbers);
}

bool mergeAt(const Extent& voxel, const Spacing& spacing, Volume& numbers) {
  const std::vector<Extent> voxels = voxelsOfParticleAt(voxel, spacing, numbers);
  std::uint32_t nearest = 0;
  double least = INFINITY;
  for (const Extent& own : voxels) {
    around(own, {1, 1, 1}, numbers.size()).forEach([&](const Extent& other) {
      const std::uint32_t number = numberAt(numbers, other);
      if (number == 0 || number == numberAt(numbers, own) || squaredDistance(other, voxel, spacing) >= least) return;
      least = squaredDistance(other, voxel, spacing);
      nearest = number;
    });
  }
  if (nearest == 0) return false;
  for (const Extent& own : voxels) numberAt(numbers, own) = nearest;
  return true;
}

bool splitAt(const Extent& voxel, const Spacing& spacing, std::uint32_t fresh, Volume& numbers) {
  const std::vector<Extent> voxels = voxelsOfParticleAt(voxel, spacing, numbers);
  const auto heightOf = [&](const Extent& own, const Eigen::Vector3d& normal) {
    double height = 0;
    for (int axis = 0; axis < 3; ++axis)
      height += static_cast<double>(own[axis] - voxel[axis]) * spacing[axis] * normal[axis];
    return height;
  };
  std::optional<Eigen::Vector3d> best;
  double least = INFINITY;
  for (const Eigen::Vector3d& normal : spreadDirections(300)) {
    double section = 0;
    double above = 0;
    for (const Extent& own : voxels) {
      const double height = heightOf(own, normal);
      section += std::max(0.0, 1 - std::abs(height) / std::ranges::max(spacing));
      above += height > 0 ? 1 : 0;
    }
    const double smaller = std::min(above, static_cast<double>(voxels.size()) - above);
    if (smaller == 0 || section / smaller >= least) continue;
    least = section / smaller;
    best = normal;
  }
  if (!best) return false;
  for (const Extent& own : voxels) {
    if (heightOf(own, *best) > 0) numberAt(numbers, own) = fresh;
  }
  return true;
}

Index sortBySize(Volume& numbers) {
  std::vector<Index> voxels(1);
  for (const std::uint32_t own : std::span(numbers.values<std::uint32_t>(), pointCount(numbers.size()))) {
    if (own >= voxels.size()) voxels.resize(own + 1);
    ++voxels[own];
  }
  std::vector<std::uint32_t> order(voxels.size() - 1);
  std::iota(order.begin(), order.end(), 1U);
  std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t own) { return voxels[own]; });
  std::vector<std::uint32_t> ranks(order.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) ranks[order[rank] - 1] = static_cast<std::uint32_t>(rank + 1);
  renumber(numbers, ranks, numbers);
  return std::ranges::count_if(order, [&](std::uint32_t own) { return voxels[own] > 0; });
}

}  // namespace tomomech
