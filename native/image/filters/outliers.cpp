#include "image/filters/outliers.h"

#include <cmath>
#include <optional>

#include "image/filters/greys.h"

namespace tomomech {
namespace {

/// The finite values at this distance, rising.
std::vector<double> finiteAround(const Greys& greys, const Extent& voxel, Index reach) {
  std::vector<double> values;
  for (Extent other : greys.star(voxel, reach)) {
    // A voxel on a face would be its own mirror image.
    for (int axis = 0; axis < 3; ++axis) {
      if (other[axis] < 0 || other[axis] >= greys.size()[axis]) other[axis] = 2 * voxel[axis] - other[axis];
    }
    if (std::isfinite(greys.at(other))) values.push_back(greys.at(other));
  }
  std::sort(values.begin(), values.end());
  return values;
}

std::optional<double> replacementOf(const Greys& greys, const Extent& voxel, double step) {
  const std::vector<double> near = finiteAround(greys, voxel, 1);
  if (near.size() < 3) return std::nullopt;
  const double own = greys.at(voxel);
  const double median = near[near.size() / 2];
  if (!std::isfinite(own)) return median;
  const std::vector<double> far = finiteAround(greys, voxel, 3);
  if (far.size() < 3) return std::nullopt;
  const double usual = far[far.size() / 2];
  const double excess = std::abs(own - usual);
  // The least blur of a scanner gives the neighbours of a point more of it than this.
  constexpr double kTrace = 0.12;
  const auto untouched = [&](const std::vector<double>& values) {
    return std::ranges::count_if(values, [&](double value) { return std::abs(value - usual) < kTrace * excess; });
  };
  if (excess <= step) return std::nullopt;
  // A sharp image may have small dark pores, so only a single dark voxel is dead.
  const bool isSingle =
      std::max(own - near[near.size() - 2], near[1] - own) > step && 2 * untouched(near) >= std::ssize(near);
  const bool isInCluster =
      own > usual + 2 * step && untouched(far) + 1 >= std::ssize(far) && 2 * untouched(near) >= std::ssize(near);
  if (isInCluster) return near[untouched(near) / 2];
  return isSingle ? std::optional(median) : std::nullopt;
}

}  // namespace

Index mendOutliers(const Volume& input, double step, Volume* output) {
  const Extent& size = input.size();
  const Greys greys(input);
  Index count = 0;
#pragma omp parallel reduction(+ : count)
  {
    std::vector<double> values(size[0]);
    std::vector<double> mended(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      input.readRow(row, values);
      if (output != nullptr) mended = values;
      for (Index x = 0; x < size[0]; ++x) {
        const double before = std::abs(values[x] - values[std::max<Index>(0, x - 1)]);
        if (before <= step && std::abs(values[x] - values[std::min(size[0] - 1, x + 1)]) <= step) continue;
        const auto replacement = replacementOf(greys, {x, row % size[1], row / size[1]}, step);
        count += replacement ? 1 : 0;
        mended[x] = replacement.value_or(values[x]);
      }
      if (output != nullptr) output->writeRow(row, mended.data());
    }
  }
  return count;
}

}  // namespace tomomech
