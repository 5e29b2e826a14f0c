#include "image/segmentation/coarse_field.h"

#include <algorithm>
#include <cmath>

namespace tomomech {

CoarseField::CoarseField(const Extent& voxels, Index edge, float value)
    : voxels_(voxels),
      cells_{divideUp(voxels[0], edge), divideUp(voxels[1], edge), divideUp(voxels[2], edge)},
      edge_(edge),
      values_(pointCount(cells_), value) {}

CoarseField::CoarseField(const Extent& voxels, Index edge, const Volume& file) : CoarseField(voxels, edge, 0.F) {
  std::copy_n(file.values<float>(), values_.size(), values_.begin());
}

void CoarseField::write(const std::string& path) const {
  std::copy(values_.begin(), values_.end(), Volume::create(path, cells_, VoxelType::float32).writable<float>());
}

void CoarseField::readRow(Index row, std::vector<float>& out) const {
  const auto locate = [&](Index voxel, int axis) {
    const double place = std::clamp((static_cast<double>(voxel) + 0.5) / static_cast<double>(edge_) - 0.5, 0.0,
                                    static_cast<double>(cells_[axis] - 1));
    return std::pair{static_cast<Index>(place), static_cast<float>(place - std::floor(place))};
  };
  const auto [y, down] = locate(row % voxels_[1], 1);
  const auto [z, deep] = locate(row / voxels_[1], 2);
  // The first and last cell are repeated.
  std::vector<float> line(cells_[0] + 2);
  for (int corner = 0; corner < 4; ++corner) {
    const float weight = (corner % 2 == 0 ? 1 - down : down) * (corner < 2 ? 1 - deep : deep);
    if (weight == 0) continue;
    const float* const values = &values_[offsetOf(cells_, 0, y + corner % 2, z + corner / 2)];
    for (Index x = 0; x < cells_[0]; ++x) line[x + 1] += weight * values[x];
  }
  line.front() = line[1];
  line.back() = line[cells_[0]];
  for (Index phase = 0; phase < edge_; ++phase) {
    const float place = (static_cast<float>(phase) + 0.5F) / static_cast<float>(edge_) + 0.5F;
    const float share = place - std::floor(place);
    const float* before = &line[static_cast<Index>(place)];
    for (Index x = phase; x < voxels_[0]; x += edge_, ++before) out[x] = before[0] + share * (before[1] - before[0]);
  }
}

void CoarseField::smooth(Index spacing) {
  std::vector<float> other(values_.size());
  for (Index axis = 0, stride = 1; axis < 3; stride *= cells_[axis++]) {
#pragma omp parallel for
    for (Index row = 0; row < cells_[1] * cells_[2]; ++row) {
      Extent cell = {0, row % cells_[1], row / cells_[1]};
      for (Index offset = row * cells_[0]; cell[0] < cells_[0]; ++cell[0], ++offset) {
        const Index before = std::min(spacing, cell[axis]) * stride;
        const Index after = std::min(spacing, cells_[axis] - 1 - cell[axis]) * stride;
        other[offset] = (values_[offset - before] + 2 * values_[offset] + values_[offset + after]) / 4;
      }
    }
    values_.swap(other);
  }
}

}  // namespace tomomech
