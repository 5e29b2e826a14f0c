#include "image/morphology/fabric.h"

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "core/window.h"
#include "image/masks/components.h"

namespace tomomech {
namespace {

/// Larger volumes give only some of their rows to the count of crossings.
constexpr Index kMostCounted = 20'000'000;

std::vector<double> countCrossings(const Volume& classes, int count, Extent step) {
  const Extent& size = classes.size();
  Window starts{{0, 0, 0}, size};
  for (int axis = 0; axis < 3; ++axis) {
    if (size[axis] == 1) step[axis] = 0;
    starts.first[axis] += std::max<Index>(0, -step[axis]);
    starts.end[axis] -= std::max<Index>(0, step[axis]);
  }
  const Index rows = starts.end[1] - starts.first[1];
  const Index stride = divideUp(pointCount(size), kMostCounted);
  const Index reach = offsetOf(size, step[0], step[1], step[2]);
  std::vector<double> crossings(count);
  double steps = 0;
  for (Index row = 0; row < rows * (starts.end[2] - starts.first[2]); row += stride) {
    const Index first = offsetOf(size, 0, starts.first[1] + row % rows, starts.first[2] + row / rows);
    for (Index offset = first + starts.first[0]; offset < first + starts.end[0]; ++offset, ++steps) {
      const int from = classes.indexAt(offset);
      const int to = classes.indexAt(offset + reach);
      if (from == to) continue;
      ++crossings.at(from);
      ++crossings.at(to);
    }
  }
  for (double& share : crossings) share /= steps;
  return crossings;
}

void measurePieces(const Volume& classes, int index, const Spacing& spacing, Fabric& fabric) {
  const Extent& size = classes.size();
  const Runs found = findRuns(classes, index, false);
  const Components pieces = connect(found, size, false);
  fabric.pieces = std::ssize(pieces.voxels);
  if (fabric.pieces == 0) return;
  const auto largest = std::ranges::max_element(pieces.voxels) - pieces.voxels.begin();
  fabric.largest = pieces.voxels[largest];

  // The sums of (x, y, z, 1) ⊗ (x, y, z, 1), with each run as a solid bar.
  std::vector<Eigen::Matrix4d> moments(fabric.pieces, Eigen::Matrix4d::Zero());
  const Eigen::Vector4d scale(spacing[0], spacing[1], spacing[2], 1);
  Window bounds{size, {0, 0, 0}};
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    for (Index run = found.starts[row]; run < found.starts[row + 1]; ++run) {
      const auto [first, last] = found.runs[run];
      const Extent start{first, row % size[1], row / size[1]};
      const Eigen::Vector4d centre = scale.cwiseProduct(
          Eigen::Vector4d((first + last) / 2.0, static_cast<double>(start[1]), static_cast<double>(start[2]), 1));
      const Eigen::Vector4d edges = scale.cwiseProduct(Eigen::Vector4d(last - first + 1, 1, 1, 0));
      Eigen::Matrix4d own = centre * centre.transpose();
      own.diagonal() += edges.cwiseAbs2() / 12;
      moments[pieces.ofRun[run]] += (last - first + 1) * own;
      for (int axis = 0; axis < 3 && pieces.ofRun[run] == largest; ++axis) {
        bounds.first[axis] = std::min(bounds.first[axis], start[axis]);
        bounds.end[axis] = std::max(bounds.end[axis], 1 + (axis == 0 ? last : start[axis]));
      }
    }
  }
  for (int axis = 0; axis < 3; ++axis) fabric.spans[axis] = bounds.end[axis] - bounds.first[axis] == size[axis];

  const Index shortest = std::min<Index>(2, std::ranges::count(size, 1));
  double logarithms = 0;
  for (Index piece = 0; piece < fabric.pieces; ++piece) {
    const Eigen::Matrix4d mean = moments[piece] / moments[piece](3, 3);
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> principal;
    principal.computeDirect(mean.topLeftCorner<3, 3>() - mean.col(3).head<3>() * mean.row(3).head<3>(),
                            Eigen::EigenvaluesOnly);
    logarithms += moments[piece](3, 3) * std::log(principal.eigenvalues()[2] / principal.eigenvalues()[shortest]) / 2;
    fabric.voxels += pieces.voxels[piece];
  }
  fabric.elongation = std::exp(logarithms / static_cast<double>(fabric.voxels));
}

}  // namespace

std::vector<Fabric> measureFabrics(const Volume& classes, int count, const Spacing& spacing) {
  std::vector<Fabric> fabrics(count);
  for (const Extent& step : kInterceptSteps) {
    const std::vector<double> crossings = countCrossings(classes, count, step);
    for (int index = 0; index < count; ++index) fabrics[index].crossings.push_back(crossings[index]);
  }
  for (int index = 0; index < count; ++index) measurePieces(classes, index, spacing, fabrics[index]);
  return fabrics;
}

}  // namespace tomomech
