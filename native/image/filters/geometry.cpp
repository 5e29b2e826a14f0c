#include "image/filters/geometry.h"

#include <cmath>
#include <numeric>

namespace tomomech {
namespace {

template <class Value>
double interpolate(const Value* values, const Extent& size, const Spacing& place, const Mapping& mapping) {
  Extent low{};
  Spacing share{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto last = static_cast<double>(size[axis] - 1);
    if (place[axis] < -0.5 || place[axis] > last + 0.5) return mapping.fill;
    const double inside = std::clamp(mapping.nearest ? std::round(place[axis]) : place[axis], 0.0, last);
    low[axis] = static_cast<Index>(inside);
    share[axis] = inside - static_cast<double>(low[axis]);
  }
  const Value* corner = values + offsetOf(size, low[0], low[1], low[2]);
  // A share of zero reads no neighbour, which keeps flips and quarter turns exact and the last voxel in bounds.
  const auto blend = [&](int axis, Index stride, Index at, const auto& inner) {
    const double first = inner(at);
    return share[axis] == 0 ? first : first + share[axis] * (inner(at + stride) - first);
  };
  const auto alongX = [&](Index at) { return blend(0, 1, at, [&](Index voxel) -> double { return corner[voxel]; }); };
  return blend(2, size[0] * size[1], 0, [&](Index at) { return blend(1, size[0], at, alongX); });
}

}  // namespace

void bin(const Volume& input, const Extent& factor, Volume& output, Progress& progress) {
  const Extent& size = output.size();
  const auto weight = 1 / static_cast<double>(pointCount(factor));
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; ++z) {
    std::vector<double> values(input.size()[0]);
    std::vector<double> columns(values.size());
    std::vector<double> means(size[0]);
    for (Index y = 0; y < size[1]; ++y) {
      std::fill(columns.begin(), columns.end(), 0);
      for (Index item = 0; item < factor[1] * factor[2]; ++item) {
        input.readRow(y * factor[1] + item % factor[1] + input.size()[1] * (z * factor[2] + item / factor[1]), values);
        std::transform(values.begin(), values.end(), columns.begin(), columns.begin(), std::plus<>());
      }
      for (Index x = 0; x < size[0]; ++x)
        means[x] =
            weight * std::accumulate(columns.begin() + x * factor[0], columns.begin() + (x + 1) * factor[0], 0.0);
      output.writeRow(y + size[1] * z, means.data());
    }
    progress.advance();
  }
}

void binByMajority(const Volume& input, const Extent& factor, Volume& output, Progress& progress) {
  const Extent& size = output.size();
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; ++z) {
    std::vector<std::vector<double>> rows(factor[1] * factor[2], std::vector<double>(input.size()[0]));
    std::vector<double> winners(size[0]);
    std::vector<std::pair<double, Index>> votes;
    for (Index y = 0; y < size[1]; ++y) {
      for (Index item = 0; item < std::ssize(rows); ++item)
        input.readRow(y * factor[1] + item % factor[1] + input.size()[1] * (z * factor[2] + item / factor[1]),
                      rows[item]);
      for (Index x = 0; x < size[0]; ++x) {
        votes.clear();
        for (Index item = 0; item < pointCount(factor); ++item) {
          const double value = rows[item / factor[0]][x * factor[0] + item % factor[0]];
          const auto known = std::ranges::find(votes, value, &std::pair<double, Index>::first);
          ++(known == votes.end() ? votes.emplace_back(value, 0) : *known).second;
        }
        winners[x] = std::ranges::max_element(votes, {}, &std::pair<double, Index>::second)->first;
      }
      output.writeRow(y + size[1] * z, winners.data());
    }
    progress.advance();
  }
}

void remap(const Volume& input, const Mapping& mapping, Volume& output, Progress& progress) {
  const Extent& size = output.size();
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; ++z) {
    std::vector<double> row(size[0]);
    for (Index y = 0; y < size[1]; ++y) {
      input.withValues([&](const auto* values) {
        for (Index x = 0; x < size[0]; ++x) {
          const Spacing voxel = {static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)};
          Spacing place{};
          for (int axis = 0; axis < 3; ++axis)
            place[axis] =
                std::inner_product(voxel.begin(), voxel.end(), mapping.matrix[axis].begin(), mapping.offset[axis]);
          row[x] = interpolate(values, input.size(), place, mapping);
        }
      });
      output.writeRow(y + size[1] * z, row.data());
    }
    progress.advance();
  }
}

}  // namespace tomomech
