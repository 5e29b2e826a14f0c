#include "boxels/normals.h"

#include <Eigen/Eigenvalues>

namespace tomomech {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

/// Opposite faces cancel in the signed sum of face areas: it keeps nearly all of one sheet and nothing of a wall.
constexpr double kSingleSheetShare = 0.5;
/// Layers count as parallel while the structure tensor's second eigenvalue is below this share of its largest.
constexpr double kParallelLayers = 0.25;

int materialAt(const Patch& patch, Extent voxel) {
  const Extent& size = patch.materials.size();
  for (int axis = 0; axis < 3; ++axis) voxel[axis] = std::clamp<Index>(voxel[axis], 0, size[axis] - 1);
  return patch.materials.indexAt(offsetOf(size, voxel[0], voxel[1], voxel[2]));
}

/// From the window's first corner, which keeps second moments free of cancellation.
Vector3d positionIn(const Patch& patch, const Extent& voxel) {
  Vector3d position;
  for (int axis = 0; axis < 3; ++axis) {
    position[axis] = (static_cast<double>(voxel[axis] - patch.window.first[axis]) + 0.5) * patch.spacing[axis];
  }
  return position;
}

Direction toDirection(const Vector3d& vector) { return {vector[0], vector[1], vector[2]}; }

/// The Sobel gradient of one material's indicator.
Vector3d smoothedGradient(const Patch& patch, const Extent& voxel, int material) {
  Vector3d gradient = Vector3d::Zero();
  Window{{-1, -1, -1}, {2, 2, 2}}.forEach([&](const Extent& step) {
    if (materialAt(patch, {voxel[0] + step[0], voxel[1] + step[1], voxel[2] + step[2]}) != material) return;
    const Index weight = (2 - step[0] * step[0]) * (2 - step[1] * step[1]) * (2 - step[2] * step[2]);
    for (int axis = 0; axis < 3; ++axis) gradient[axis] += static_cast<double>(weight * step[axis]);
  });
  return gradient.cwiseQuotient(Vector3d(patch.spacing.data()));
}

}  // namespace

PlaneFit fitPlane(const Patch& patch, int plus, int minus) {
  double total = 0;
  Vector3d moment = Vector3d::Zero();
  Matrix3d secondMoment = Matrix3d::Zero();
  Vector3d signedFaces = Vector3d::Zero();
  double faces = 0;
  // Along an axis one voxel long the points have no spread, which would pass for the normal of a perfect plane.
  Vector3d flat = Vector3d::Zero();
  for (int axis = 0; axis < 3; ++axis) flat[axis] = patch.window.end[axis] - patch.window.first[axis] == 1 ? 1 : 0;

  patch.window.forEach([&](const Extent& voxel) {
    const bool inside = materialAt(patch, voxel) == plus;
    double weight = 0;
    for (int side = 0; side < 6; ++side) {
      const int axis = side / 2;
      const int step = side % 2 * 2 - 1;
      Extent neighbour = voxel;
      neighbour[axis] += step;
      if (materialAt(patch, neighbour) != (inside ? minus : plus)) continue;
      weight += 1 / (patch.spacing[axis] * patch.spacing[axis]);
      faces += 1 / patch.spacing[axis];
      signedFaces[axis] += (inside ? step : -step) / patch.spacing[axis];
    }
    if (weight == 0) return;
    const Vector3d position = positionIn(patch, voxel);
    total += weight;
    moment += weight * position;
    secondMoment += weight * position * position.transpose();
  });
  if (total == 0) return {{1, 0, 0}, {}, false};

  Vector3d centre = moment / total;
  Matrix3d spread = secondMoment / total - centre * centre.transpose();
  spread.diagonal() += spread.trace() * 2 * flat;
  const Vector3d normal = Eigen::SelfAdjointEigenSolver<Matrix3d>(spread).eigenvectors().col(0);
  for (int axis = 0; axis < 3; ++axis)
    centre[axis] += static_cast<double>(patch.window.first[axis]) * patch.spacing[axis];
  // A window that is thinner than the interface's two voxel layers gives a plane along the window, not the interface.
  const bool facesAgree = std::abs(normal.dot(signedFaces)) > 0.5 * signedFaces.norm();
  return {toDirection(normal), toDirection(centre), facesAgree && signedFaces.lpNorm<1>() > kSingleSheetShare * faces};
}

std::optional<Direction> centroidNormal(const Patch& patch, int plus) {
  const Extent& end = patch.window.end;
  const Vector3d centre =
      (positionIn(patch, patch.window.first) + positionIn(patch, {end[0] - 1, end[1] - 1, end[2] - 1})) / 2;
  Vector3d sum = Vector3d::Zero();
  patch.window.forEach([&](const Extent& voxel) {
    if (materialAt(patch, voxel) == plus) sum += centre - positionIn(patch, voxel);
  });
  if (sum.norm() < 1e-9 * centre.norm()) return std::nullopt;
  return toDirection(sum.normalized());
}

std::optional<Direction> layeringNormal(const Patch& patch, std::span<const int> materials) {
  Matrix3d tensor = Matrix3d::Zero();
  for (const int material : materials) {
    patch.window.forEach([&](const Extent& voxel) {
      const Vector3d gradient = smoothedGradient(patch, voxel, material);
      tensor += gradient * gradient.transpose();
    });
  }
  const Eigen::SelfAdjointEigenSolver<Matrix3d> eigen(tensor);
  if (eigen.eigenvalues()[1] >= kParallelLayers * eigen.eigenvalues()[2]) return std::nullopt;
  return toDirection(eigen.eigenvectors().col(2));
}

}  // namespace tomomech
