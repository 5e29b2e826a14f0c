#include "image/simulation/phantom.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/window.h"
#include "image/simulation/normal_numbers.h"

namespace tomomech {
namespace {

Index wrap(Index position, Index length) { return (position % length + length) % length; }

/// The share of a voxel that the shape covers, or less than zero.
double coverage(const Capsule& shape, const Extent& voxel) {
  std::array<double, 3> offset{};
  std::array<double, 3> span{};
  for (int axis = 0; axis < 3; ++axis) {
    offset[axis] = static_cast<double>(voxel[axis]) + 0.5 - shape.start[axis];
    span[axis] = shape.end[axis] - shape.start[axis];
  }
  const auto dot = [](const auto& a, const auto& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; };
  const double foot = dot(span, span) == 0 ? 0 : dot(offset, span) / dot(span, span);
  const double along = shape.flat ? foot : std::clamp(foot, 0.0, 1.0);
  for (int axis = 0; axis < 3; ++axis) offset[axis] -= along * span[axis];
  const double across = std::min(1.0, shape.radius + 0.5 - std::sqrt(dot(offset, offset)));
  if (!shape.flat) return across;
  const double length = std::sqrt(dot(span, span));
  return across * std::max(0.0, std::min(length, foot * length + 0.5) - std::max(0.0, foot * length - 0.5));
}

void paint(const Capsule& shape, const Extent& size, std::vector<double>& greys) {
  Window bounds{};
  for (int axis = 0; axis < 3; ++axis) {
    bounds.first[axis] = std::lround(std::min(shape.start[axis], shape.end[axis]) - shape.radius) - 2;
    bounds.end[axis] = std::lround(std::max(shape.start[axis], shape.end[axis]) + shape.radius) + 2;
  }
  bounds.forEach([&](const Extent& voxel) {
    const double covered = coverage(shape, voxel);
    if (covered <= 0) return;
    double& grey = greys[offsetOf(size, wrap(voxel[0], size[0]), wrap(voxel[1], size[1]), wrap(voxel[2], size[2]))];
    grey += covered * (shape.grey - grey);
  });
}

void blurAlong(int axis, double deviation, const Extent& size, std::vector<double>& greys) {
  const auto reach = static_cast<Index>(std::ceil(3 * deviation));
  std::vector<double> kernel;
  for (Index step = -reach; step <= reach; ++step) {
    kernel.push_back(std::exp(-0.5 * std::pow(static_cast<double>(step) / deviation, 2)));
  }
  const double total = std::accumulate(kernel.begin(), kernel.end(), 0.0);
  const std::vector<double> sharp = greys;
#pragma omp parallel for
  for (Index z = 0; z < size[2]; ++z) {
    Window{{0, 0, z}, {size[0], size[1], z + 1}}.forEach([&](const Extent& voxel) {
      double sum = 0;
      for (Index step = -reach; step <= reach; ++step) {
        Extent source = voxel;
        source[axis] = wrap(voxel[axis] + step, size[axis]);
        sum += kernel[step + reach] * sharp[offsetOf(size, source[0], source[1], source[2])];
      }
      greys[offsetOf(size, voxel[0], voxel[1], z)] = sum / total;
    });
  }
}

}  // namespace

std::vector<double> paintPhantom(const Phantom& phantom) {
  std::vector<double> greys(pointCount(phantom.size), phantom.background);
  for (const Capsule& shape : phantom.shapes) paint(shape, phantom.size, greys);
  return greys;
}

void recordScan(const Phantom& phantom, std::vector<double>& greys, const std::string& output) {
  for (int axis = 0; axis < 3 && phantom.blur > 0; ++axis) blurAlong(axis, phantom.blur, phantom.size, greys);
  Volume scan = Volume::create(output, phantom.size, VoxelType::uint8);
  std::mt19937_64 generator(phantom.seed);
  std::transform(greys.begin(), greys.end(), scan.writable<std::uint8_t>(), [&](double grey) {
    return static_cast<std::uint8_t>(
        std::clamp(std::round(grey + phantom.noise * standardNormal(generator)), 0.0, 255.0));
  });
}

}  // namespace tomomech
