#include "image/survey/cube.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/window.h"

namespace tomomech {
namespace {

/// Output layer i is the sum of the weights of phase i % `phases`, times the input layers from (i / phases) × stride +
/// first.
struct Resampling {
  std::vector<std::vector<float>> phases;
  Index stride, first;
};

/// Resamples the slowest axis, which vectorises, and makes it the fastest. Three such passes leave the axes as they
/// were.
std::vector<float> resampleSlowest(const std::vector<float>& input, Index layers, const Resampling& rule) {
  const Index area = std::ssize(input) / layers;
  const Index count = layers * std::ssize(rule.phases) / rule.stride;
  std::vector<float> output(area * count);
  std::vector<float> layer(area);
  for (Index out = 0; out < count; ++out) {
    std::fill(layer.begin(), layer.end(), 0);
    Index from = out / std::ssize(rule.phases) * rule.stride + rule.first;
    for (const float weight : rule.phases[out % std::ssize(rule.phases)]) {
      const float* const source = &input[area * std::clamp<Index>(from++, 0, layers - 1)];
#pragma omp simd
      for (Index item = 0; item < area; ++item) layer[item] += weight * source[item];
    }
    for (Index item = 0; item < area; ++item) output[item * count + out] = layer[item];
  }
  return output;
}

Cube resampled(const Cube& cube, const Resampling& rule) {
  Cube result(cube.side * std::ssize(rule.phases) / rule.stride);
  result.values = resampleSlowest(cube.values, cube.side, rule);
  for (int pass = 1; pass < 3; ++pass) result.values = resampleSlowest(result.values, cube.side, rule);
  return result;
}

/// `count` weights about their middle.
std::vector<float> gaussianWeights(Index count, double sigma) {
  std::vector<float> weights(count);
  for (Index item = 0; item < count; ++item)
    weights[item] =
        static_cast<float>(std::exp(-0.5 * std::pow(static_cast<double>(2 * item + 1 - count) / 2 / sigma, 2)));
  const float total = std::accumulate(weights.begin(), weights.end(), 0.F);
  for (float& weight : weights) weight /= total;
  return weights;
}

}  // namespace

Cube blurred(const Cube& cube, double sigma) {
  const Index reach = std::lround(3.5 * sigma);
  return resampled(cube, {{gaussianWeights(2 * reach + 1, sigma)}, 1, -reach});
}

Cube upsampled(const Cube& cube) {
  constexpr std::array<float, 4> kAtAQuarter = {-9 / 128.F, 111 / 128.F, 29 / 128.F, -3 / 128.F};
  std::vector<float> after = {0, kAtAQuarter[0], kAtAQuarter[1], kAtAQuarter[2], kAtAQuarter[3]};
  return resampled(cube, {{{after.rbegin(), after.rend()}, after}, 1, -2});
}

Cube blurredAndHalved(const Cube& cube, double sigma) {
  const Index half = 1 + std::lround(6 * sigma);
  return resampled(cube, {{gaussianWeights(2 * half, 2 * sigma)}, 2, 1 - half});
}

Cube inverseSlope(const Cube& cube) {
  Cube result(cube.side);
  Window{{0, 0, 0}, {cube.side, cube.side, cube.side}}.forEach([&](const Extent& voxel) {
    const Index offset = cube.offset(voxel);
    float squares = 1e-6F;
    for (Index axis = 0, stride = 1; axis < 3; ++axis, stride *= cube.side) {
      const float step = cube.values[offset + (voxel[axis] + 1 < cube.side ? stride : 0)] -
                         cube.values[offset - (voxel[axis] > 0 ? stride : 0)];
      squares += step * step / 4;
    }
    result.values[offset] = 1 / std::sqrt(squares);
  });
  return result;
}

}  // namespace tomomech
