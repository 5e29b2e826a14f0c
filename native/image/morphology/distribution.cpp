#include "image/morphology/distribution.h"

#include <cmath>
#include <numeric>

#include "core/window.h"
#include "image/morphology/crofton.h"

namespace tomomech {
namespace {

void count(const Selection& selection, const Extent& voxel, Fraction& fraction) {
  const Index offset = offsetOf(selection.size(), voxel[0], voxel[1], voxel[2]);
  fraction[0] += selection.holds(offset) ? 1 : 0;
  fraction[1] += selection.isCounted(offset) ? 1 : 0;
}

}  // namespace

std::array<std::vector<Fraction>, 3> measureProfiles(const Selection& selection) {
  const Extent& size = selection.size();
  std::array<std::vector<Fraction>, 3> profiles;
#pragma omp parallel for
  for (int axis = 0; axis < 3; ++axis) {
    profiles[axis].resize(size[axis]);
    Window{{0, 0, 0}, size}.forEach([&](const Extent& voxel) { count(selection, voxel, profiles[axis][voxel[axis]]); });
  }
  return profiles;
}

void mapLocalFraction(const Selection& selection, Index edge, Index reach, const std::string& output) {
  const Extent& size = selection.size();
  const Extent cells = {divideUp(size[0], edge), divideUp(size[1], edge), divideUp(size[2], edge)};
  const auto voxelsOf = [&](const Extent& cell) {
    return clipped({{cell[0] * edge, cell[1] * edge, cell[2] * edge},
                    {(cell[0] + 1) * edge, (cell[1] + 1) * edge, (cell[2] + 1) * edge}},
                   size);
  };
  std::vector<Fraction> fractions(pointCount(cells));
  forEachInParallel(cells, [&](const Extent& cell, Index offset) {
    voxelsOf(cell).forEach([&](const Extent& voxel) { count(selection, voxel, fractions[offset]); });
  });
  Volume map = Volume::create(output, cells, VoxelType::float32);
  forEachInParallel(cells, [&](const Extent& cell, Index offset) {
    Fraction sum{};
    around(cell, {reach, reach, reach}, cells).forEach([&](const Extent& other) {
      const Fraction& fraction = fractions[offsetOf(cells, other[0], other[1], other[2])];
      sum = {sum[0] + fraction[0], sum[1] + fraction[1]};
    });
    const bool inside = 2 * fractions[offset][1] >= voxelsOf(cell).count();
    map.writable<float>()[offset] = inside ? static_cast<float>(sum[0]) / static_cast<float>(sum[1]) : NAN;
  });
}

std::array<Index, 256> countConfigurations(const Selection& selection) {
  const Extent& size = selection.size();
  Extent windows{};
  std::array<Index, 8> corners{};
  for (int axis = 0; axis < 3; ++axis) windows[axis] = std::max<Index>(1, size[axis] - 1);
  for (int corner = 0; corner < 8; ++corner) {
    const auto step = [&](int axis) { return size[axis] > 1 ? corner >> axis & 1 : 0; };
    corners[corner] = offsetOf(size, step(0), step(1), step(2));
  }
  std::array<Index, 256> counts{};
  Index* const sums = counts.data();
#pragma omp parallel for reduction(+ : sums[:256])
  for (Index z = 0; z < windows[2]; ++z) {
    for (Index y = 0; y < windows[1]; ++y) {
      for (Index offset = offsetOf(size, 0, y, z); offset < offsetOf(size, windows[0], y, z); ++offset) {
        unsigned pattern = 0;
        bool outside = false;
        for (unsigned corner = 0; corner < 8; ++corner) {
          pattern |= static_cast<unsigned>(selection.holds(offset + corners[corner])) << corner;
          outside = outside || !selection.isCounted(offset + corners[corner]);
        }
        if (!outside) ++sums[pattern];
      }
    }
  }
  return counts;
}

double areaOfConfigurations(const std::array<Index, 256>& counts, const Spacing& spacing) {
  const std::array<double, 13> areas = areasOfCrossings(spacing);
  double area = 0;
  for (int line = 0; line < 13; ++line) {
    // The corner from which the line's step stays within the pattern, and the one that it leads to.
    unsigned from = 0;
    unsigned to = 0;
    for (unsigned axis = 0; axis < 3; ++axis) {
      from |= static_cast<unsigned>(kLineSteps[line][axis] < 0) << axis;
      to |= static_cast<unsigned>(kLineSteps[line][axis] > 0) << axis;
    }
    for (unsigned pattern = 0; pattern < 256; ++pattern)
      area += areas[line] * static_cast<double>(counts[pattern] * ((pattern >> from ^ pattern >> to) & 1U));
  }
  return area;
}

std::array<Mismatch, 3> compareFaces(const Volume& classes) {
  const Extent& size = classes.size();
  // For each layer across each axis, the voxels that differ from their next one.
  std::array<std::vector<Index>, 3> changes;
  for (int axis = 0; axis < 3; ++axis) changes[axis].resize(size[axis]);
  Index* const alongX = changes[0].data();
  Index* const alongY = changes[1].data();
  classes.withIndices([&](const auto* values) {
    const Index length = size[0];
    const Index rows = size[1];
#pragma omp parallel for reduction(+ : alongX[:length], alongY[:rows])
    for (Index z = 0; z < size[2]; ++z) {
      std::vector<std::uint32_t> inPlane(length);
      for (Index y = 0; y < rows; ++y) {
        const auto* const row = values + offsetOf(size, 0, y, z);
        const auto differing = [&](const auto* other) {
          return std::inner_product(row, row + length, other, 0, std::plus<>(), std::not_equal_to<>());
        };
#pragma omp simd
        for (Index x = 1; x < length; ++x) inPlane[x - 1] += static_cast<std::uint32_t>(row[x - 1] != row[x]);
        inPlane.back() += static_cast<std::uint32_t>(row[length - 1] != row[0]);
        alongY[y] += differing(values + offsetOf(size, 0, nextAround(y, rows), z));
        changes[2][z] += differing(values + offsetOf(size, 0, y, nextAround(z, size[2])));
      }
      for (Index x = 0; x < length; ++x) alongX[x] += inPlane[x];
    }
  });
  std::array<Mismatch, 3> mismatches{};
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> layers(changes[axis].begin(), changes[axis].end());
    const double voxels = static_cast<double>(pointCount(size)) / static_cast<double>(size[axis]);
    mismatches[axis] = {layers.back() / voxels,
                        size[axis] > 1 ? *std::max_element(layers.begin(), layers.end() - 1) / voxels : 0};
  }
  return mismatches;
}

}  // namespace tomomech
