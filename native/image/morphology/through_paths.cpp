#include "image/morphology/through_paths.h"

#include <set>

#include "image/masks/connected_sets.h"
#include "image/morphology/crofton.h"
#include "image/morphology/distance_map.h"

namespace tomomech {
namespace {

/// For each set, those that it meets across the periodic faces, with the periods along `axis` that lie between them.
using Seams = std::vector<std::set<std::pair<Index, int>>>;

Seams seamsOf(const ConnectedSets& sets, const Extent& size, int axis) {
  Seams seams(sets.count());
  for (int across = 0; across < 3; ++across) {
    faceOf(size, 2 * across + 1).forEach([&](Extent voxel) {
      const std::optional<Index> last = sets.at(voxel);
      voxel[across] = 0;
      const std::optional<Index> first = sets.at(voxel);
      if (!last || !first) return;
      seams[*last].emplace(*first, across == axis ? 1 : 0);
      seams[*first].emplace(*last, across == axis ? -1 : 0);
    });
  }
  return seams;
}

/// A piece winds around the axis if two ways to one of its sets pass a different number of periods.
std::vector<bool> windingSets(const Seams& seams) {
  std::vector<std::optional<int>> periods(seams.size());
  std::vector<bool> winds(seams.size());
  for (Index start = 0; start < std::ssize(seams); ++start) {
    if (periods[start]) continue;
    periods[start] = 0;
    std::vector<std::pair<Index, int>> piece = {{start, 0}};
    bool isWinding = false;
    for (std::size_t next = 0; next < piece.size(); ++next) {
      const auto [own, period] = piece[next];
      for (const auto& [other, step] : seams[own]) {
        if (!periods[other]) piece.emplace_back(other, periods[other].emplace(period + step));
        isWinding = isWinding || periods[other] != period + step;
      }
    }
    for (const auto& [own, period] : piece) winds[own] = isWinding;
  }
  return winds;
}

std::vector<bool> spanningSets(const ConnectedSets& sets, int axis, const Extent& size) {
  std::vector<bool> spans;
  for (const auto& [bounds, voxel] : sets.places())
    spans.push_back(bounds.first[axis] == 0 && bounds.end[axis] == size[axis]);
  return spans;
}

}  // namespace

BitVolume throughPaths(const BitVolume& open, int axis, bool isPeriodic) {
  const ConnectedSets sets(open, /*diagonals=*/false);
  const std::vector<bool> isThrough =
      isPeriodic ? windingSets(seamsOf(sets, open.size(), axis)) : spanningSets(sets, axis, open.size());
  return sets.select([&](Index set) { return isThrough[set]; });
}

double criticalDiameter(const BitVolume& paths, const Boundary& boundary, const Spacing& spacing,
                        const std::string& scratch) {
  const Extent& size = paths.size();
  const DistanceMap distances(paths, spacing, scratch);
  const auto centresOf = [&](double radius) {
    Window room{{}, size};
    for (int axis = 0; axis < 3 && boundary.isSpecimen(); ++axis) {
      if (axis == boundary.axis || size[axis] == 1) continue;
      room.first[axis] = static_cast<Index>(std::ceil(radius / spacing[axis])) - 1;
      room.end[axis] -= room.first[axis];
    }
    BitVolume inner(size);
    for (Index z = room.first[2]; z < room.end[2]; ++z) {
      for (Index y = room.first[1]; y < room.end[1]; ++y)
        inner.setWhere(y + size[1] * z, [&](Index x) { return x >= room.first[0] && x < room.end[0]; });
    }
    return inner & distances.from(radius);
  };
  const double voxel = std::ranges::min(spacing);
  double passes = voxel;
  for (double sticks = 1.01 * distances.largest(); sticks > 1.02 * passes;) {
    const double radius = std::sqrt(passes * sticks);
    (throughPaths(centresOf(radius), boundary.axis, boundary.isPeriodic()).count() > 0 ? passes : sticks) = radius;
  }
  // Distances run between the centres of voxels, so they are exact in an even gap, and half a voxel long in an odd one.
  return 2 * passes - voxel / 2;
}

double wallArea(const BitVolume& paths, const Spacing& spacing) {
  const std::array<double, 13> areas = areasOfCrossings(spacing);
  const Extent& size = paths.size();
  std::vector<double> ofRow(paths.rows());
  (paths - paths.shrunk(1, BitVolume::Reach::cube)).forEach([&](Index row, Index x) {
    for (int side = 0; side < 26; ++side) {
      Extent other = {x, row % size[1], row / size[1]};
      for (int axis = 0; axis < 3; ++axis) {
        const Index step = (side < 13 ? 1 : -1) * kLineSteps[side % 13][axis];
        other[axis] = std::clamp<Index>(other[axis] + step, 0, size[axis] - 1);
      }
      if (!paths.at(other)) ofRow[row] += areas[side % 13];
    }
  });
  return std::accumulate(ofRow.begin(), ofRow.end(), 0.0);
}

}  // namespace tomomech
