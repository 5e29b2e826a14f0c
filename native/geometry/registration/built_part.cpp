#include "geometry/registration/built_part.h"

#include <cmath>

namespace tomomech {
namespace {

/// The mean grey values on the two sides of the surface, where it crosses the rows.
std::array<double, 2> greysAtSurface(const Volume& grey, const Volume& classes, const std::vector<bool>& isSolid) {
  const Extent& size = grey.size();
  std::vector<float> values(size[0]);
  std::array<double, 2> sums{};
  double pairs = 0;
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    grey.readRow(row, values.data());
    for (Index x = 1; x < size[0]; ++x) {
      const bool solid = isSolid[classes.indexAt(row * size[0] + x)];
      if (solid == isSolid[classes.indexAt(row * size[0] + x - 1)]) continue;
      sums[0] += values[solid ? x - 1 : x];
      sums[1] += values[solid ? x : x - 1];
      ++pairs;
    }
  }
  return {sums[0] / std::max(pairs, 1.0), sums[1] / std::max(pairs, 1.0)};
}

}  // namespace

void writeLevels(const Volume& grey, const Volume& classes, const std::vector<bool>& isSolid, Volume& levels) {
  const Extent& size = grey.size();
  const std::array<double, 2> greys = greysAtSurface(grey, classes, isSolid);
  const double middle = (greys[0] + greys[1]) / 2;
  // The usual step across the surface takes a third of the range, which leaves room for the steepest.
  const double slope = greys[0] == greys[1] ? 0 : 85 / (greys[1] - greys[0]);
#pragma omp parallel
  {
    std::vector<float> values(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      grey.readRow(row, values.data());
      for (Index x = 0; x < size[0]; ++x) {
        const double level = std::round(BuiltPart::kSurface + slope * (values[x] - middle));
        const bool solid = isSolid[classes.indexAt(row * size[0] + x)];
        levels.writable<std::uint8_t>()[row * size[0] + x] =
            static_cast<std::uint8_t>(solid ? std::clamp(level, 128.0, 255.0) : std::clamp(level, 0.0, 127.0));
      }
    }
  }
}

void PointSample::add(const Point& point) {
  state_ = state_ * 6364136223846793005U + 1442695040888963407U;
  const std::size_t place = (state_ >> 24U) % ++seen_;
  if (points_.size() < count_) {
    points_.push_back(point);
    std::swap(points_.back(), points_[place]);
  } else if (place < count_) {
    points_[place] = point;
  }
}

std::vector<Point> BuiltPart::surfacePoints(std::size_t count) const {
  PointSample sample(count);
  Window{{0, 0, 0}, frame_.size}.forEach(
      [&](const Extent& voxel) { crossings(voxel, [&](const Point& point) { sample.add(point); }); });
  return sample.points();
}

void BuiltPart::mapDensity(const Frame& target, const Pose& pose, Volume& map) const {
  const auto holds = [&](const Point& point) { return contains(pose.toScan(point)); };
  const auto ratio = static_cast<Index>(std::ceil(target.spacing.maxCoeff() / voxelEdge() - 0.1));
  forEachInParallel(target.size, [&](const Extent& voxel, Index offset) {
    // A first look finds the few voxels that the surface cuts.
    double density = target.shareOf(voxel, std::max<Index>(2, ratio), holds);
    if (density > 0 && density < 1) density = target.shareOf(voxel, std::max<Index>(4, ratio), holds);
    map.writable<std::uint8_t>()[offset] = static_cast<std::uint8_t>(std::lround(255 * density));
  });
}

}  // namespace tomomech
