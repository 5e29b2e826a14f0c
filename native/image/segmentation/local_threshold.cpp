#include "image/segmentation/local_threshold.h"

#include <cmath>

#include "core/boxel_axis.h"
#include "image/filters/planes.h"

namespace tomomech {
namespace {

/// Of the dark and the bright voxels.
struct Sums {
  std::array<double, 2> grey{}, voxels{};

  void add(const Sums& other, double weight) {
    for (int side = 0; side < 2; ++side) {
      grey[side] += weight * other.grey[side];
      voxels[side] += weight * other.voxels[side];
    }
  }
  [[nodiscard]] double mean(int side) const { return grey[side] / std::max(1e-9, voxels[side]); }
};

/// Thresholds at the centres of blocks, interpolated between them.
struct Surface {
  Extent blocks;
  Index window;
  std::vector<double> values;

  void readRow(Index y, Index z, std::vector<double>& out) const {
    const auto locate = [&](Index voxel, int axis) {
      const double place = std::clamp((static_cast<double>(voxel) + 0.5) / static_cast<double>(window) - 0.5, 0.0,
                                      static_cast<double>(blocks[axis] - 1));
      return std::pair{std::array{static_cast<Index>(place), static_cast<Index>(std::ceil(place))},
                       place - std::floor(place)};
    };
    const auto rows = locate(y, 1);
    const auto layers = locate(z, 2);
    std::vector<double> line(blocks[0]);
    for (Index x = 0; x < blocks[0]; ++x) {
      const auto inLayer = [&](Index layer) {
        return std::lerp(values[offsetOf(blocks, x, rows.first[0], layer)],
                         values[offsetOf(blocks, x, rows.first[1], layer)], rows.second);
      };
      line[x] = std::lerp(inLayer(layers.first[0]), inLayer(layers.first[1]), layers.second);
    }
    for (Index x = 0; x < std::ssize(out); ++x) {
      const auto [ends, share] = locate(x, 0);
      out[x] = line[ends[0]] + share * (line[ends[1]] - line[ends[0]]);
    }
  }
};

std::vector<Sums> splitBlocks(const Volume& grey, const RunLengthMask& mask, const BitVolume& measured,
                              const Surface& surface, Volume& classes) {
  const Extent& size = grey.size();
  std::vector<Sums> sums(surface.values.size());
#pragma omp parallel for schedule(dynamic)
  for (Index layer = 0; layer < surface.blocks[2]; ++layer) {
    std::vector<float> values(size[0]);
    std::vector<double> thresholds(size[0]);
    for (Index row = layer * surface.window * size[1]; row < std::min(size[2], (layer + 1) * surface.window) * size[1];
         ++row) {
      grey.readRow(row, values.data());
      surface.readRow(row % size[1], row / size[1], thresholds);
      mask.forRow(row, [&](Index x) {
        const int side = values[x] > thresholds[x] ? 1 : 0;
        classes.setIndex(row * size[0] + x, side);
        if (!measured.at(row, x)) return;
        Sums& block = sums[offsetOf(surface.blocks, x / surface.window, row % size[1] / surface.window, layer)];
        block.grey[side] += values[x];
        ++block.voxels[side];
      });
    }
  }
  return sums;
}

void moveSurface(const std::vector<Sums>& sums, Surface& surface) {
  Sums whole;
  for (const Sums& block : sums) whole.add(block, 1);
  const Extent& blocks = surface.blocks;
  Window{{0, 0, 0}, blocks}.forEach([&](const Extent& block) {
    Window around{};
    for (int axis = 0; axis < 3; ++axis) {
      around.first[axis] = std::max<Index>(0, block[axis] - 1);
      around.end[axis] = std::min(blocks[axis], block[axis] + 2);
    }
    Sums near;
    around.forEach([&](const Extent& other) {
      near.add(sums[offsetOf(blocks, other[0], other[1], other[2])], other == block ? 8 : 1);
    });
    const double voxels = near.voxels[0] + near.voxels[1];
    if (voxels == 0) return;
    const int common = near.voxels[1] > near.voxels[0] ? 1 : 0;
    const double expected = near.mean(common) + whole.mean(1 - common) - whole.mean(common);
    const double rare = (near.grey[1 - common] + 0.01 * voxels * expected) / (near.voxels[1 - common] + 0.01 * voxels);
    surface.values[offsetOf(blocks, block[0], block[1], block[2])] = (near.mean(common) + rare) / 2;
  });
}

}  // namespace

void thresholdLocally(const Volume& grey, const RunLengthMask& mask, const BitVolume& measured, double start,
                      Index window, Volume& classes) {
  const Extent& size = grey.size();
  const Extent blocks = {divideUp(size[0], window), divideUp(size[1], window), divideUp(size[2], window)};
  Surface surface{blocks, window, std::vector<double>(pointCount(blocks), start)};
  for (int round = 0; round < 8; ++round) moveSurface(splitBlocks(grey, mask, measured, surface, classes), surface);
}

}  // namespace tomomech
