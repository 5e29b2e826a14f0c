#pragma once
#include <vector>

#include "image/masks/bit_volume.h"

namespace tomomech {

/// A smooth function over a scan, held at the centres of cubic cells and interpolated between them.
class CoarseField {
 public:
  CoarseField(const Extent& voxels, Index edge, float value);
  /// From the file that `write` made for a scan of this size.
  CoarseField(const Extent& voxels, Index edge, const Volume& file);

  void write(const std::string& path) const;

  [[nodiscard]] const Extent& cells() const { return cells_; }
  [[nodiscard]] Index edge() const { return edge_; }
  [[nodiscard]] std::vector<float>& values() { return values_; }
  [[nodiscard]] float& cellOf(const Extent& voxel) {
    return values_[offsetOf(cells_, voxel[0] / edge_, voxel[1] / edge_, voxel[2] / edge_)];
  }

  /// One value for each voxel of row y + size[1] * z.
  void readRow(Index row, std::vector<float>& out) const;

  /// With weights of ¼, ½ and ¼ along each axis, on cells this far apart.
  void smooth(Index spacing);

 private:
  Extent voxels_, cells_;
  Index edge_;
  std::vector<float> values_;
};

/// The sum of some values in each cell, and their number. Their ratio after smoothing is a normalised convolution,
/// which carries a local mean across the gaps that pores and surfaces leave.
struct CellSums {
  CoarseField sums, counts;

  /// Over the voxels of a set. `take(value)` gives what to add, and its weight. `edge` is a power of two.
  template <class Take>
  CellSums(const Volume& volume, const BitVolume& voxels, Index edge, const Take& take)
      : sums(volume.size(), edge, 0.F), counts(sums) {
    const Extent& size = volume.size();
#pragma omp parallel for schedule(dynamic)
    for (Index layer = 0; layer < sums.cells()[2]; ++layer) {
      std::vector<float> values(size[0]);
      for (Index row = layer * edge * size[1]; row < std::min(size[2], (layer + 1) * edge) * size[1]; ++row) {
        volume.readRow(row, values.data());
        float* const sum = &sums.cellOf({0, row % size[1], row / size[1]});
        float* const count = &counts.cellOf({0, row % size[1], row / size[1]});
        const int shift = std::countr_zero(static_cast<std::size_t>(edge));
        voxels.forRow(row, [&](Index x) {
          const auto [value, weight] = take(values[x]);
          sum[x >> shift] += value * weight;
          count[x >> shift] += weight;
        });
      }
    }
  }

  void smooth(Index spacing) {
    sums.smooth(spacing);
    counts.smooth(spacing);
  }
};

}  // namespace tomomech
