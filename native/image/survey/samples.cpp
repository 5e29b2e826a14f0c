#include "image/survey/samples.h"

#include <cmath>
#include <numeric>
#include <random>

namespace tomomech {
namespace {

/// Of a sample's surroundings, with their smoothing.
constexpr Index kSampleReach = 5;

GreySample describeVoxel(const Greys& greys, const Extent& voxel) {
  GreySample sample{voxel, greys.at(voxel), greys.smoothAt(voxel), 0, 0, 0, 0, 0, 0};
  const std::vector<Extent> near = greys.star(voxel, 2);
  for (const Extent& other : near) sample.roughness += std::pow(greys.smoothAt(other) - sample.smooth, 2);
  sample.roughness = std::sqrt(sample.roughness / static_cast<double>(near.size()));
  const std::vector<Extent> next = greys.star(voxel, 1);
  for (std::size_t side = 1; side < next.size(); side += 2)
    sample.slope = std::hypot(sample.slope, (greys.smoothAt(next[side]) - greys.smoothAt(next[side - 1])) / 2);
  std::vector<double> far;
  far.reserve(near.size());
  for (const Extent& other : greys.star(voxel, 4)) far.push_back(greys.smoothAt(other));
  sample.aroundMean = std::accumulate(far.begin(), far.end(), 0.0) / static_cast<double>(far.size());
  if (!std::isfinite(sample.aroundMean)) return sample;
  std::sort(far.begin(), far.end());
  sample.aroundLeast = far.front();
  sample.aroundMedian = (far[(far.size() - 1) / 2] + far[far.size() / 2]) / 2;
  sample.aroundMost = far.back();
  return sample;
}

std::vector<GreySample> describeVoxels(const Greys& greys, const std::vector<Extent>& voxels) {
  std::vector<GreySample> samples(voxels.size());
#pragma omp parallel for
  for (std::size_t item = 0; item < voxels.size(); ++item) samples[item] = describeVoxel(greys, voxels[item]);
  std::erase_if(samples, [](const GreySample& sample) { return !std::isfinite(sample.roughness + sample.aroundMean); });
  return samples;
}

struct Extremes {
  std::array<float, 2> greys = {HUGE_VALF, -HUGE_VALF};
  std::array<Extent, 2> voxels{};
};

/// Binomial, over three planes with a border of one.
void smoothRow(const PlaneWindow& window, Index y, std::vector<float>& column, std::vector<float>& out) {
  std::fill(column.begin(), column.end(), 0);
  for (Index item = 0; item < 9; ++item) {
    const float* const row = window[item / 3].row(y + item % 3 - 1) - 1;
    const float weight = (item % 3 == 1 ? 2.F : 1.F) * (item / 3 == 1 ? 2.F : 1.F) / 64;
    for (std::size_t x = 0; x < column.size(); ++x) column[x] += weight * row[x];
  }
  for (std::size_t x = 0; x < out.size(); ++x) out[x] = column[x] + 2 * column[x + 1] + column[x + 2];
}

void widen(Extremes& extremes, float grey, const Extent& voxel) {
  if (grey < extremes.greys[0]) std::tie(extremes.greys[0], extremes.voxels[0]) = std::pair(grey, voxel);
  if (grey > extremes.greys[1]) std::tie(extremes.greys[1], extremes.voxels[1]) = std::pair(grey, voxel);
}

/// One for each square of `edge` voxels in each slice.
std::vector<Extremes> findExtremes(const Volume& volume, const Measured& measured, Index edge) {
  const Extent& size = volume.size();
  const Extent cells = {divideUp(size[0], edge), divideUp(size[1], edge), size[2]};
  std::vector<Extremes> found(pointCount(cells));
  Progress progress(size[2], [](double) {});
  const std::vector<float> wide(size[0] + 2);
  const std::vector<float> line(size[0]);
  slideWindow(volume, 1, progress, [&, column = wide, values = line](const PlaneWindow& window, Index z) mutable {
    for (Index y = 0; y < size[1]; ++y) {
      smoothRow(window, y, column, values);
      for (Index first = 0; first < size[0]; first += edge) {
        Extremes& own = found[offsetOf(cells, first / edge, y / edge, z)];
        for (Index x = first; x < std::min(size[0], first + edge); ++x) {
          if ((values[x] >= own.greys[0] && values[x] <= own.greys[1]) || !measured.holds({x, y, z}, kSampleReach))
            continue;
          widen(own, values[x], {x, y, z});
        }
      }
    }
  });
  return found;
}

}  // namespace

std::vector<GreySample> sampleGreys(const Greys& greys, const Measured& measured, Index count) {
  const Extent& size = greys.size();
  const Index stride = divideUp(pointCount(size), count);
  // Each is drawn from its own stretch of the file, so that no period of a lattice can hide from them.
  std::minstd_rand generator;
  std::vector<Extent> voxels;
  for (Index first = 0; first + stride <= pointCount(size); first += stride) {
    const Index offset = first + static_cast<Index>(generator()) % stride;
    const Extent voxel = {offset % size[0], offset / size[0] % size[1], offset / size[0] / size[1]};
    if (measured.holds(voxel, kSampleReach)) voxels.push_back(voxel);
  }
  return describeVoxels(greys, voxels);
}

std::vector<GreySample> findSpots(const Volume& volume, const Measured& measured, double floor, Index count) {
  const Extent& size = volume.size();
  const Index edge = std::max<Index>(12, std::lround(std::cbrt(pointCount(size)) / 32));
  const std::vector<Extremes> extremes = findExtremes(volume, measured, edge);
  const Index inSlice = std::ssize(extremes) / size[2];
  std::vector<GreySample> spots;
  for (const int side : {0, 1}) {
    const double sign = side == 0 ? -1 : 1;
    std::vector<Extent> voxels;
    for (Index block = 0; block < inSlice * divideUp(size[2], edge); ++block) {
      const Index firstZ = block / inSlice * edge;
      const Extremes* best = &extremes[block % inSlice + inSlice * firstZ];
      for (Index z = firstZ; z < std::min(size[2], firstZ + edge); ++z) {
        const Extremes& own = extremes[block % inSlice + inSlice * z];
        if (sign * own.greys[side] > sign * best->greys[side]) best = &own;
      }
      if (std::isfinite(best->greys[side])) voxels.push_back(best->voxels[side]);
    }
    std::vector<GreySample> found = describeVoxels(Greys(volume), voxels);
    const auto contrast = [&](const GreySample& spot) { return sign * (spot.smooth - spot.aroundMedian); };
    std::erase_if(
        found, [&](const GreySample& spot) { return contrast(spot) <= 0 || (side == 1 && spot.aroundLeast <= floor); });
    std::stable_sort(found.begin(), found.end(),
                     [&](const GreySample& left, const GreySample& right) { return contrast(left) > contrast(right); });
    spots.insert(spots.end(), found.begin(), found.begin() + std::min(count, std::ssize(found)));
  }
  return spots;
}

Steps measureSteps(const Greys& greys, const Measured& measured) {
  const Extent& size = greys.size();
  Steps steps{};
  double voxels = 0;
  // An odd stride, so that the rows do not all share one y.
  for (Index row = 0; row < size[1] * size[2]; row += 2 * (size[1] * size[2] / 4000) + 1) {
    const auto at = [&](Index x) { return greys.at({x, row % size[1], row / size[1]}); };
    for (Index x = 1; x + 1 < size[0]; ++x) {
      if (!measured.holds({x, row % size[1], row / size[1]}, 0)) continue;
      ++voxels;
      steps.level += at(x) == at(x + 1) ? 1 : 0;
      steps.ramps += (at(x) - at(x - 1)) * (at(x + 1) - at(x)) > 0 ? 1 : 0;
    }
  }
  return voxels == 0 ? Steps{1, 0} : Steps{steps.level / voxels, steps.ramps / voxels};
}

}  // namespace tomomech
