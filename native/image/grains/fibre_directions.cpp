#include "image/grains/fibre_directions.h"

#include <Eigen/Eigenvalues>
#include <numbers>

#include "core/voigt.h"
#include "core/window.h"
#include "image/filters/smoothing.h"

namespace tomomech {
namespace {

/// Along each edge of a face of the cube that directions are projected on. It is odd, so that each axis is a middle.
constexpr int kPatches = 33;

/// Of fourth order: plain central differences turn the gradient of a thin fibre toward the axes.
double slopeAt(const Volume& smooth, Extent voxel, int axis) {
  const Extent& size = smooth.size();
  const Index place = voxel[axis];
  const auto at = [&](Index step) {
    voxel[axis] = mirrored(place + step, size[axis]);
    return static_cast<double>(smooth.values<float>()[offsetOf(size, voxel[0], voxel[1], voxel[2])]);
  };
  return (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / 12;
}

/// In Voigt order.
std::vector<Volume> structureTensor(const Volume& grey, const FibreSettings& settings, Progress& progress) {
  const Extent& size = grey.size();
  const auto scratch = [&](const std::string& name) {
    return Volume::create(settings.scratch + "/" + name + ".nrrd", size, VoxelType::float32);
  };
  Volume smooth = scratch("smooth");
  Volume product = scratch("product");
  gaussian(grey, settings.smoothing, smooth, progress);
  // Near a face the mirrored grey values bend the gradient, so those voxels are left to their neighbours.
  const auto rim = static_cast<Index>(std::ceil(1.5 * settings.smoothing));
  const auto isInner = [&](const Extent& voxel, int axis) {
    return size[axis] <= 4 * rim || (voxel[axis] >= rim && voxel[axis] < size[axis] - rim);
  };
  std::vector<Volume> entries;
  for (const auto& pair : {std::array{0, 0}, {1, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}}) {
    const double scale =
        settings.spacing[0] / settings.spacing[pair[0]] * settings.spacing[0] / settings.spacing[pair[1]];
    forEachInParallel(size, [&](const Extent& voxel, Index offset) {
      const double weight = isInner(voxel, 0) && isInner(voxel, 1) && isInner(voxel, 2) ? scale : 1e-3 * scale;
      product.writable<float>()[offset] =
          static_cast<float>(weight * slopeAt(smooth, voxel, pair[0]) * slopeAt(smooth, voxel, pair[1]));
    });
    gaussian(product, settings.window, entries.emplace_back(scratch(std::to_string(entries.size()))), progress);
  }
  return entries;
}

/// Also turns the direction so that its largest part is positive.
int patchOf(Eigen::Vector3d& direction) {
  int face = 0;
  direction.cwiseAbs().maxCoeff(&face);
  if (direction[face] < 0) direction = -direction;
  int patch = face;
  for (const int step : {1, 2}) {
    const double share = 0.5 + 2 * std::atan(direction[(face + step) % 3] / direction[face]) / std::numbers::pi;
    patch = patch * kPatches + std::clamp(static_cast<int>(share * kPatches), 0, kPatches - 1);
  }
  return patch;
}

}  // namespace

FibreDirections findFibreDirections(const Volume& grey, const Volume& classes, const FibreSettings& settings,
                                    Volume& numbers, Progress& progress) {
  const std::vector<Volume> entries = structureTensor(grey, settings, progress);
  const Index area = grey.size()[0] * grey.size()[1];
  FibreDirections found{std::vector<Spacing>(std::size_t{3} * kPatches * kPatches)};
  double count = 0;
#pragma omp parallel for ordered schedule(static, 1)
  for (Index z = 0; z < grey.size()[2]; ++z) {
    std::vector<std::tuple<int, Eigen::Vector3d, double>> voxels;
    for (Index offset = z * area; offset < (z + 1) * area; ++offset) {
      if (classes.indexAt(offset) != settings.fibreClass) continue;
      Eigen::Matrix3d tensor;
      for (int item = 0; item < 9; ++item)
        tensor(item) = entries[strainIndex(3, item / 3, item % 3)].values<float>()[offset];
      Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
      solver.computeDirect(tensor);
      Eigen::Vector3d direction = solver.eigenvectors().col(0);
      const Eigen::Vector3d& values = solver.eigenvalues();
      const int patch = patchOf(direction);
      numbers.setIndex(offset, patch);
      voxels.emplace_back(patch, direction, values[1] > 1e-6 * values[2] ? 1 - values[0] / values[1] : 0);
    }
    // In order, so that the sums do not depend on the threads.
#pragma omp ordered
    for (const auto& [patch, direction, clarity] : voxels) {
      for (int axis = 0; axis < 3; ++axis) found.sums[patch][axis] += direction[axis];
      for (int item = 0; item < 9; ++item)
        found.tensor[item / 3][item % 3] += direction[item / 3] * direction[item % 3];
      found.clarity += clarity;
      ++count;
    }
    progress.advance();
  }
  for (int item = 0; item < 9; ++item) found.tensor[item / 3][item % 3] /= std::max(1.0, count);
  found.clarity /= std::max(1.0, count);
  return found;
}

}  // namespace tomomech
