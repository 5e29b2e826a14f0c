#include "materials/boxels/normals.h"

#include <vector>

#include "core/dense.h"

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

/// A patch and the layer around it, copied side by side so that stencils need no checks of bounds.
class Neighbourhood {
 public:
  /// Holds 1 for the material `plus`, -1 for `minus`, and else 0.
  Neighbourhood(const Patch& patch, int plus, int minus) : window_(patch.window) {
    const Extent& size = patch.materials.size();
    for (int axis = 0; axis < 3; ++axis) size_[axis] = window_.end[axis] - window_.first[axis] + 2;
    signs.resize(pointCount(size_));
    const auto held = [&](int axis, Index place) {
      return std::clamp<Index>(window_.first[axis] - 1 + place, 0, size[axis] - 1);
    };
    std::int16_t* sign = signs.data();
    for (Index row = 0; row < size_[1] * size_[2]; ++row) {
      const Index start = offsetOf(size, 0, held(1, row % size_[1]), held(2, row / size_[1]));
      for (Index x = 0; x < size_[0]; ++x) {
        const int material = patch.materials.indexAt(start + held(0, x));
        *sign++ = static_cast<std::int16_t>(static_cast<int>(material == plus) - static_cast<int>(material == minus));
      }
    }
  }

  [[nodiscard]] Extent strides() const { return {1, size_[0], size_[0] * size_[1]}; }

  /// Calls `visit(voxel, offset)` for the voxels of the patch itself.
  template <class Visit>
  void forEach(const Visit& visit) const {
    const Extent& first = window_.first;
    window_.forEach([&](const Extent& voxel) {
      visit(voxel, offsetOf(size_, voxel[0] - first[0] + 1, voxel[1] - first[1] + 1, voxel[2] - first[2] + 1));
    });
  }

  std::vector<std::int16_t> signs;

 private:
  Window window_;
  Extent size_{};
};

/// One component of `smoothedGradient` everywhere in a neighbourhood but its outer layer, before the spacing divides
/// it.
std::vector<std::int16_t> sobel(const Neighbourhood& around, int component) {
  std::vector<std::int16_t> values = around.signs;
  std::vector<std::int16_t> filtered(values.size());
  for (int axis = 0; axis < 3; ++axis) {
    const Index stride = around.strides()[axis];
    const auto before = static_cast<std::int16_t>(axis == component ? -1 : 1);
    const auto own = static_cast<std::int16_t>(axis == component ? 0 : 2);
    const Index end = std::ssize(values) - stride;
#pragma omp simd
    for (Index at = stride; at < end; ++at)
      filtered[at] = static_cast<std::int16_t>(before * values[at - stride] + own * values[at] + values[at + stride]);
    values.swap(filtered);
  }
  return values;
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

  const Neighbourhood around(patch, plus, minus);
  const Extent strides = around.strides();
  const Vector3d inverse = Vector3d(patch.spacing.data()).cwiseInverse();
  around.forEach([&](const Extent& voxel, Index offset) {
    const std::int16_t* const sign = around.signs.data() + offset;
    const int own = *sign > 0 ? 1 : -1;
    std::array<int, 3> crossed{};
    std::array<int, 3> outward{};
    for (int axis = 0; axis < 3; ++axis) {
      const auto before = static_cast<int>(sign[-strides[axis]] == -own);
      const auto after = static_cast<int>(sign[strides[axis]] == -own);
      crossed[axis] = after + before;
      outward[axis] = own * (after - before);
    }
    if (crossed[0] + crossed[1] + crossed[2] == 0) return;
    double weight = 0;
    for (int axis = 0; axis < 3; ++axis) {
      weight += crossed[axis] * inverse[axis] * inverse[axis];
      faces += crossed[axis] * inverse[axis];
      signedFaces[axis] += outward[axis] * inverse[axis];
    }
    const Vector3d position = positionIn(patch, voxel);
    total += weight;
    moment += weight * position;
    secondMoment += weight * position * position.transpose();
  });
  if (total == 0) return {{1, 0, 0}, {}, false};

  Vector3d centre = moment / total;
  Matrix3d spread = secondMoment / total - centre * centre.transpose();
  spread.diagonal() += spread.trace() * 2 * flat;
  const Vector3d normal = eigenpairsOf(spread).vectors.col(0);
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

std::optional<Direction> interfaceNormal(const Patch& patch, const Extent& voxel) {
  const int own = materialAt(patch, voxel);
  for (int side = 0; side < 6; ++side) {
    Extent neighbour = voxel;
    neighbour[side / 2] += side % 2 * 2 - 1;
    const int other = materialAt(patch, neighbour);
    if (other == own || other == 0) continue;
    const Vector3d gradient = smoothedGradient(patch, voxel, own);
    return toDirection(gradient.isZero() ? Vector3d(Vector3d::Unit(side / 2)) : Vector3d(-gradient.normalized()));
  }
  return std::nullopt;
}

std::optional<Direction> layeringNormal(const Patch& patch, std::span<const int> materials) {
  Matrix3d tensor = Matrix3d::Zero();
  for (const int material : materials) {
    const Neighbourhood around(patch, material, -1);
    const std::array<std::vector<std::int16_t>, 3> slopes = {sobel(around, 0), sobel(around, 1), sobel(around, 2)};
    std::array<std::array<Index, 3>, 3> products{};
    around.forEach([&](const Extent& /*voxel*/, Index offset) {
      for (int row = 0; row < 3; ++row) {
        for (int column = 0; column <= row; ++column)
          products[row][column] += Index{slopes[row][offset]} * slopes[column][offset];
      }
    });
    // The solver reads only the lower triangle.
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column <= row; ++column)
        tensor(row, column) +=
            static_cast<double>(products[row][column]) / (patch.spacing[row] * patch.spacing[column]);
    }
  }
  const Eigenpairs eigen = eigenpairsOf(tensor);
  if (eigen.values[1] >= kParallelLayers * eigen.values[2]) return std::nullopt;
  return toDirection(eigen.vectors.col(2));
}

}  // namespace tomomech
