#include "image/render/reduction.h"

#include <cmath>
#include <stdexcept>

#include "core/window.h"

namespace tomomech {
namespace {

/// Calls `fold(sample, first, count)` with the voxels that each row of a block holds, for one row of samples.
template <class Fold>
void forBlockRows(const Extent& size, const Region& region, Index row, const Fold& fold) {
  const Extent first = {0, region.from[1] + row % region.size[1] * region.step[1],
                        region.from[2] + row / region.size[1] * region.step[2]};
  const Window rows = clipped({first, {1, first[1] + region.step[1], first[2] + region.step[2]}}, size);
  rows.forEach([&](const Extent& voxel) {
    const Index start = offsetOf(size, 0, voxel[1], voxel[2]);
    for (Index sample = 0, x = region.from[0]; sample < region.size[0]; ++sample, x += region.step[0])
      fold(sample, start + x, std::min(region.step[0], size[0] - x));
  });
}

Volume createReduced(const Volume& volume, const Region& region, const std::string& path, VoxelType type,
                     int channels) {
  if (!fitsIn(region, volume.size())) throw std::out_of_range("the region lies outside the volume");
  return Volume::create(path, region.size, type, channels);
}

struct BlockValue {
  float value = 0, known = 0, all = 0;
};

template <class Value, class Join>
void reduceBy(const Value* values, const Extent& size, const Region& region, const Join& join, bool isMean,
              Volume& output) {
#pragma omp parallel for schedule(dynamic, 8) if (pointCount(region.size) * pointCount(region.step) > 200'000)
  for (Index row = 0; row < region.size[1] * region.size[2]; ++row) {
    std::vector<BlockValue> blocks(region.size[0]);
    forBlockRows(size, region, row, [&](Index sample, Index first, Index count) {
      BlockValue block = blocks[sample];
      for (Index offset = first; offset < first + count; ++offset) {
        const auto own = static_cast<float>(values[offset]);
        if (std::is_floating_point_v<Value> && std::isnan(own)) continue;
        block.value = block.known++ == 0 ? own : join(block.value, own);
      }
      block.all += static_cast<float>(count);
      blocks[sample] = block;
    });
    float* out = output.writable<float>() + output.channels() * row * region.size[0];
    for (const auto& [value, known, all] : blocks) {
      *out++ = known == 0 ? NAN : value / (isMean ? known : 1);
      if (output.channels() == 2) *out++ = known / all;
    }
  }
}

template <class Value>
float valueAtPlace(const Value* values, const Extent& size, const Spacing& place, bool interpolates) {
  Extent strides = {1, size[0], size[0] * size[1]};
  std::array<float, 3> shares{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto side = static_cast<double>(size[axis]);
    if (!(place[axis] >= 0 && place[axis] < side)) return NAN;
    const double steps = interpolates ? std::clamp(place[axis] - 0.5, 0.0, side - 1) : std::floor(place[axis]);
    const auto whole = static_cast<Index>(steps);
    shares[axis] = static_cast<float>(steps - static_cast<double>(whole));
    values += whole * strides[axis];
    if (shares[axis] == 0) strides[axis] = 0;
  }
  const auto mix = [&](int axis, float lower, float upper) { return lower + shares[axis] * (upper - lower); };
  const auto line = [&](Index offset) {
    return mix(0, static_cast<float>(values[offset]), static_cast<float>(values[offset + strides[0]]));
  };
  const auto plane = [&](Index offset) { return mix(1, line(offset), line(offset + strides[1])); };
  return mix(2, plane(0), plane(strides[2]));
}

}  // namespace

void reduceValues(const Volume& volume, const Region& region, BlockRule by, const std::string& output) {
  Volume reduced = createReduced(volume, region, output, VoxelType::float32, by == BlockRule::peak ? 2 : 1);
  volume.withValues([&](const auto* values) {
    const auto reduce = [&](const auto& join) {
      reduceBy(values, volume.size(), region, join, by == BlockRule::mean, reduced);
    };
    if (by == BlockRule::mean) return reduce(std::plus<>());
    reduce([by](float kept, float own) {
      if (by == BlockRule::peak) return std::abs(own) > std::abs(kept) ? own : kept;
      return by == BlockRule::min ? std::min(kept, own) : std::max(kept, own);
    });
  });
}

void reduceClasses(const Volume& classes, const std::vector<int>& shown, const Region& region,
                   const std::string& output) {
  Volume reduced = createReduced(classes, region, output, VoxelType::uint8, 2);
  std::vector<std::uint8_t> isShown(65'536);
  for (const int index : shown) isShown.at(index) = 1;
  // The vote of Boyer and Moore finds a class that holds over half of the shown voxels.
  struct Vote {
    int voxels = 0, all = 0, lead = 0, leader = 0;
  };
  classes.withIndices([&](const auto* indices) {
    const std::uint8_t* const weights = isShown.data();
#pragma omp parallel for schedule(dynamic, 8)
    for (Index row = 0; row < region.size[1] * region.size[2]; ++row) {
      std::vector<Vote> votes(region.size[0]);
      forBlockRows(classes.size(), region, row, [&](Index sample, Index first, Index count) {
        Vote vote = votes[sample];
        for (const int index : std::span(indices + first, count)) {
          const int weight = weights[index];
          vote.leader = weight > vote.lead ? index : vote.leader;
          vote.lead += index == vote.leader ? weight : -weight;
          vote.voxels += weight;
        }
        vote.all += static_cast<int>(count);
        votes[sample] = vote;
      });
      std::uint8_t* out = reduced.writable<std::uint8_t>() + 2 * row * region.size[0];
      for (const Vote& vote : votes) {
        *out++ = static_cast<std::uint8_t>(divideUp(Index{255} * vote.voxels, vote.all));
        *out++ = static_cast<std::uint8_t>(vote.leader);
      }
    }
  });
}

void samplePlane(const Volume& volume, const PlaneSamples& plane, bool interpolates, const std::string& output) {
  Volume picture = Volume::create(output, {plane.width, plane.height, 1}, VoxelType::float32);
  volume.withValues([&](const auto* values) {
#pragma omp parallel for schedule(static)
    for (Index row = 0; row < plane.height; ++row) {
      for (Index column = 0; column < plane.width; ++column) {
        Spacing place = plane.origin;
        for (int axis = 0; axis < 3; ++axis)
          place[axis] += static_cast<double>(column) * plane.across[axis] + static_cast<double>(row) * plane.down[axis];
        picture.writable<float>()[row * plane.width + column] =
            valueAtPlace(values, volume.size(), place, interpolates);
      }
    }
  });
}

}  // namespace tomomech
