#include "image/masks/convex_hull.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tomomech {
namespace {

std::vector<std::array<double, 2>> unitVectors(std::size_t count) {
  std::vector<std::array<double, 2>> vectors(count);
  for (std::size_t item = 0; item < count; ++item) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(item) / static_cast<double>(count);
    vectors[item] = {std::cos(angle), std::sin(angle)};
  }
  return vectors;
}

}  // namespace

Supports measureSupports(const Runs& found, const Extent& size, int directions) {
  const Components pieces = connect(found, size, false);
  const Index largest = pieces.voxels.empty() ? 0 : *std::max_element(pieces.voxels.begin(), pieces.voxels.end());
  const Index smallest = std::min(largest, std::max<Index>(64, largest / 1000));
  const auto vectors = unitVectors(directions);
  Supports supports(size[2]);
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; ++z) {
    for (Index y = 0; y < size[1]; ++y) {
      std::array<Index, 2> span = {size[0], 0};
      for (Index run = found.starts[y + size[1] * z]; run < found.starts[y + size[1] * z + 1]; ++run) {
        if (pieces.voxels[pieces.ofRun[run]] >= smallest)
          span = {std::min<Index>(span[0], found.runs[run].first), found.runs[run].last};
      }
      if (span[0] > span[1]) continue;
      supports[z].resize(directions, -HUGE_VAL);
      for (int item = 0; item < directions; ++item) {
        const auto& [cosine, sine] = vectors[item];
        const double reach =
            (static_cast<double>(span[cosine > 0 ? 1 : 0]) + 0.5) * cosine + (static_cast<double>(y) + 0.5) * sine;
        supports[z][item] = std::max(supports[z][item], reach);
      }
    }
  }
  return supports;
}

Runs runsWithin(const Supports& supports, const Extent& size) {
  std::vector<Run> ofRow(size[1] * size[2], {0, -1});
#pragma omp parallel for
  for (Index z = 0; z < size[2]; ++z) {
    const auto vectors = unitVectors(supports[z].size());
    for (Index y = 0; y < size[1] && !vectors.empty(); ++y) {
      double low = 0;
      auto high = static_cast<double>(size[0]);
      for (std::size_t item = 0; item < vectors.size(); ++item) {
        const auto& [cosine, sine] = vectors[item];
        const double limit = (supports[z][item] + 1e-6 - (static_cast<double>(y) + 0.5) * sine) / cosine;
        if (cosine > 0) high = std::min(high, std::floor(limit + 0.5));
        if (cosine < 0) low = std::max(low, std::ceil(limit - 0.5));
      }
      if (low < high) ofRow[y + size[1] * z] = {static_cast<std::int32_t>(low), static_cast<std::int32_t>(high) - 1};
    }
  }
  Runs found{{}, {0}};
  for (const Run& run : ofRow) {
    if (run.first <= run.last) found.runs.push_back(run);
    found.starts.push_back(std::ssize(found.runs));
  }
  return found;
}

}  // namespace tomomech
