#include "image/survey/padding.h"

#include <cmath>

namespace tomomech {
namespace {

bool isPadding(double value, double padding) {
  return std::isfinite(padding) ? value == padding : !std::isfinite(value);
}

/// A blurred edge has come less than this share of its way in its first voxel.
constexpr double kSharpStep = 0.6;

/// How far the voxels of a layer lie from `blank`, as the median of a grid of them.
double departure(const Greys& greys, int axis, Index layer, double blank, double share) {
  const int across = (axis + 1) % 3;
  const int down = (axis + 2) % 3;
  std::vector<double> steps;
  Extent voxel{};
  voxel[axis] = layer;
  for (voxel[down] = 0; voxel[down] < greys.size()[down]; voxel[down] += divideUp(greys.size()[down], 64)) {
    for (voxel[across] = 0; voxel[across] < greys.size()[across]; voxel[across] += divideUp(greys.size()[across], 64)) {
      const double value = greys.at(voxel);
      const double step = std::abs(value - blank);
      steps.push_back(isPadding(value, blank) ? 0 : std::isfinite(step) ? step : 1);
    }
  }
  return quantileOf(steps, share);
}

/// The blank layers from one face inward.
Index countBlankLayers(const Greys& greys, int axis, bool fromEnd) {
  const Index length = greys.size()[axis];
  const auto layer = [&](Index depth) { return fromEnd ? length - 1 - depth : depth; };
  Extent corner{};
  corner[axis] = layer(0);
  const double blank = greys.at(corner);
  Index depth = 0;
  while (depth + 4 < length && departure(greys, axis, layer(depth), blank, 1) == 0) ++depth;
  const double first = departure(greys, axis, layer(depth), blank, 0.5);
  return depth > 0 && first > 0 && first > kSharpStep * departure(greys, axis, layer(depth + 2), blank, 0.5) ? depth
                                                                                                             : 0;
}

}  // namespace

Run measuredRun(const Greys& greys, Index row, double padding) {
  const auto isBlank = [&](Index x) {
    return isPadding(greys.at({x, row % greys.size()[1], row / greys.size()[1]}), padding);
  };
  Run run{0, static_cast<std::int32_t>(greys.size()[0] - 1)};
  while (run.first <= run.last && isBlank(run.first)) ++run.first;
  while (run.first <= run.last && isBlank(run.last)) --run.last;
  return run;
}

std::optional<Padding> findPadding(const Greys& greys) {
  const Extent& size = greys.size();
  const double corner = greys.at({0, 0, size[2] / 2});
  const double value = std::isfinite(corner) ? corner : NAN;
  std::vector<double> firstSteps;
  std::vector<double> thirdSteps;
  std::vector<double> beside;
  double padded = 0;
  double voxels = 0;
  for (Index z = 0; z < size[2]; z += divideUp(size[2], 16)) {
    for (Index y = 0; y < size[1]; ++y) {
      const Run run = measuredRun(greys, y + size[1] * z, value);
      voxels += static_cast<double>(size[0]);
      // Noise that is clipped leaves a voxel or two at the end of a row.
      if (run.first < 3) continue;
      padded += static_cast<double>(size[0] - (run.last - run.first + 1));
      if (run.last - run.first < 6) continue;
      beside.push_back(greys.at({run.first + 2, y, z}));
      firstSteps.push_back(std::abs(greys.at({run.first, y, z}) - value));
      thirdSteps.push_back(std::abs(beside.back() - value));
    }
  }
  if (padded < 0.02 * voxels || beside.empty()) return std::nullopt;
  if (std::isfinite(value)) {
    const double third = quantileOf(thirdSteps, 0.5);
    if (third == 0 || quantileOf(firstSteps, 0.5) < kSharpStep * third) return std::nullopt;
  }
  std::erase_if(beside, [](double grey) { return !std::isfinite(grey); });
  return Padding{value, padded / voxels, quantileOf(beside, 0.9)};
}

Window findMeasuredBox(const Greys& greys) {
  Window box{};
  for (int axis = 0; axis < 3; ++axis) {
    box.first[axis] = countBlankLayers(greys, axis, false);
    box.end[axis] = std::max(box.first[axis] + 1, greys.size()[axis] - countBlankLayers(greys, axis, true));
  }
  return box;
}

void fillPadding(const Volume& input, double padding, double fill, Volume& output) {
  const Extent& size = input.size();
  const Greys greys(input);
#pragma omp parallel
  {
    std::vector<double> values(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      input.readRow(row, values);
      const Run run = measuredRun(greys, row, padding);
      std::fill(values.begin(), values.begin() + run.first, fill);
      std::fill(values.begin() + run.last + 1, values.end(), fill);
      output.writeRow(row, values.data());
    }
  }
}

Measured::Measured(const Greys& greys, const std::optional<double>& padding) : size_(greys.size()) {
  if (!padding) return;
  runs_.resize(size_[1] * size_[2]);
#pragma omp parallel for
  for (Index row = 0; row < std::ssize(runs_); ++row) runs_[row] = measuredRun(greys, row, *padding);
}

bool Measured::holds(const Extent& voxel, Index reach) const {
  if (runs_.empty()) return true;
  const Window near = around(voxel, {reach, reach, reach}, size_);
  // What was measured is convex, so the corners decide.
  for (int corner = 0; corner < 4; ++corner) {
    const Index y = corner % 2 == 0 ? near.first[1] : near.end[1] - 1;
    const Run& run = runs_[y + size_[1] * (corner < 2 ? near.first[2] : near.end[2] - 1)];
    if (near.first[0] < run.first || near.end[0] - 1 > run.last) return false;
  }
  return true;
}

}  // namespace tomomech
