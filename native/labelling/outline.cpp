#include "labelling/outline.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "labelling/components.h"

namespace tomomech {
namespace {

using Span = std::array<Index, 2>;

std::vector<std::array<double, 2>> unitVectors(std::size_t count) {
  std::vector<std::array<double, 2>> vectors(count);
  for (std::size_t item = 0; item < count; ++item) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(item) / static_cast<double>(count);
    vectors[item] = {std::cos(angle), std::sin(angle)};
  }
  return vectors;
}

Span overlap(const Span& left, const Span& right) { return {std::max(left[0], right[0]), std::min(left[1], right[1])}; }

/// Tries the boxes over a slab whose rows have these stretches in common.
void widenBest(const std::vector<Span>& common, Index firstZ, Index depth, Region& best) {
  for (Index first = 0; first < std::ssize(common); first += divideUp(std::ssize(common), 64)) {
    Span span = common[first];
    for (Index last = first; last < std::ssize(common) && span[0] < span[1]; ++last) {
      span = overlap(span, common[last]);
      const Extent size = {span[1] - span[0], last - first + 1, depth};
      if (pointCount(size) > pointCount(best.size)) best = {{span[0], first, firstZ}, size, {1, 1, 1}};
    }
  }
}

}  // namespace

Supports measureSupports(const Volume& classes, int directions) {
  const Extent& size = classes.size();
  const Runs found = findRuns(classes, 1, false);
  const Components pieces = connect(found, size, false);
  const Index largest = pieces.voxels.empty() ? 0 : *std::max_element(pieces.voxels.begin(), pieces.voxels.end());
  const Index smallest = std::min(largest, std::max<Index>(64, largest / 1000));
  const auto vectors = unitVectors(directions);
  Supports supports(size[2]);
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; ++z) {
    for (Index y = 0; y < size[1]; ++y) {
      Span span = {size[0], 0};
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

Outline::Outline(const Extent& size, const std::optional<std::string>& path) : size_(size) {
  if (path) spans_ = Volume::open(*path);
}

void Outline::write(const Extent& size, const Supports& supports, const std::string& path) {
  Volume spans = Volume::create(path, {2, size[1], size[2]}, VoxelType::int32);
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
      std::int32_t* span = spans.writable<std::int32_t>() + 2 * (y + size[1] * z);
      if (low >= high) continue;
      span[0] = static_cast<std::int32_t>(low);
      span[1] = static_cast<std::int32_t>(high);
    }
  }
}

Index Outline::voxels() const {
  Index total = 0;
  for (Index row = 0; row < size_[1] * size_[2]; ++row) total += span(row)[1] - span(row)[0];
  return total;
}

Region Outline::innerBox() const {
  Region best{};
  const Index step = divideUp(size_[2], 64);
  for (Index first = 0; first < size_[2]; first += step) {
    std::vector<Span> common(size_[1], {0, size_[0]});
    for (Index z = first; z < size_[2]; ++z) {
      for (Index y = 0; y < size_[1]; ++y) common[y] = overlap(common[y], span(y + size_[1] * z));
      if ((size_[2] - 1 - z) % step == 0) widenBest(common, first, z - first + 1, best);
    }
  }
  return best;
}

}  // namespace tomomech
