#include "image/segmentation/partial_volume.h"

#include <cmath>
#include <optional>

#include "image/filters/planes.h"

namespace tomomech {
namespace {

/// A voxel of the specimen, and the way to its neighbours.
struct Site {
  const Volume& classes;
  Extent place;
  int own;
  float grey;

  [[nodiscard]] Index offset() const { return offsetOf(classes.size(), place[0], place[1], place[2]); }

  /// The classes this many voxels away along the axes.
  [[nodiscard]] std::array<int, 6> around(Index reach) const {
    std::array<int, 6> found{};
    for (int side = 0; side < 6; ++side) {
      Extent other = place;
      other[side / 2] =
          std::clamp<Index>(place[side / 2] + (side % 2 == 0 ? reach : -reach), 0, classes.size()[side / 2] - 1);
      found[side] = classes.indexAt(offsetOf(classes.size(), other[0], other[1], other[2]));
    }
    return found;
  }
};

/// How far the blur of an edge reaches, in voxels.
constexpr Index kBlurReach = 3;

/// Calls `visit(site, sums)` for each voxel of the specimen, and returns the total of the threads' sums.
template <class Visit>
std::vector<double> sweep(const Volume& grey, const Volume& classes, int count, std::size_t terms, const Visit& visit) {
  const Extent& size = grey.size();
  std::vector<double> totals(terms);
#pragma omp parallel
  {
    std::vector<float> values(size[0]);
    std::vector<double> sums(terms);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      grey.readRow(row, values.data());
      for (Index x = 0; x < size[0]; ++x) {
        const Site site{classes, {x, row % size[1], row / size[1]}, classes.indexAt(row * size[0] + x), values[x]};
        if (site.own < count) visit(site, sums);
      }
    }
#pragma omp critical
    std::transform(sums.begin(), sums.end(), totals.begin(), totals.begin(), std::plus<>());
  }
  return totals;
}

/// The mean grey value of each class, weighted towards the voxels far from its edges.
std::vector<double> measureLevels(const Volume& grey, const Volume& classes, int count) {
  std::vector<double> levels =
      sweep(grey, classes, count, std::size_t{2} * count, [count](const Site& site, auto& sums) {
        double weight = 1;
        for (Index reach = 2; reach <= kBlurReach + 1; ++reach) {
          const std::array<int, 6> around = site.around(reach);
          if (std::count(around.begin(), around.end(), site.own) < 6) weight *= 1e-3;
        }
        sums[site.own] += weight * site.grey;
        sums[count + site.own] += weight;
      });
  for (int index = 0; index < count; ++index) levels[index] /= std::max(1e-30, levels[count + index]);
  levels.resize(count);
  return levels;
}

/// Of the other classes at this distance, the one that explains most of the grey value, and its share.
std::optional<std::pair<int, double>> secondClass(const Site& site, Index reach, const std::vector<double>& levels) {
  std::optional<std::pair<int, double>> best;
  for (const int other : site.around(reach)) {
    if (other >= std::ssize(levels) || levels[other] == levels[site.own]) continue;
    const double share = (site.grey - levels[site.own]) / (levels[other] - levels[site.own]);
    if (!best || share > best->second) best = {other, share};
  }
  return best;
}

}  // namespace

std::vector<double> splitInterfaceVoxels(const Volume& grey, const Volume& classes, int count, Volume& blend) {
  const std::vector<double> levels = measureLevels(grey, classes, count);
  return sweep(grey, classes, count, count, [&](const Site& site, std::vector<double>& volumes) {
    ++volumes[site.own];
    for (Index reach = 1; reach <= kBlurReach; ++reach) {
      const auto second = secondClass(site, reach, levels);
      if (!second) continue;
      // Blur conserves grey values and noise cancels, so the volumes take each share as it is, even below zero.
      volumes[site.own] -= second->second;
      volumes[second->first] += second->second;
      if (reach > 1) return;
      // The voxel keeps some of its own class, whose stress it shows.
      blend.writable<std::uint8_t>()[2 * site.offset()] = second->first;
      blend.writable<std::uint8_t>()[2 * site.offset() + 1] = std::lround(std::clamp(255 * second->second, 0.0, 254.0));
      return;
    }
  });
}

}  // namespace tomomech
