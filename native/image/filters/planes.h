#pragma once
#include <omp.h>

#include <algorithm>
#include <vector>

#include "core/progress.h"
#include "io/volume.h"

namespace tomomech {

/// The index inside a length that an outside one mirrors, with the edge voxel repeated.
constexpr Index mirrored(Index index, Index length) {
  const Index folded = (index % (2 * length) + 2 * length) % (2 * length);
  return folded < length ? folded : 2 * length - 1 - folded;
}

/// One slice as floats, mirrored outward by a border.
class Plane {
 public:
  Plane(const Extent& size, Index border)
      : border_(border), stride_(size[0] + 2 * border), values_(stride_ * (size[1] + 2 * border)) {}

  [[nodiscard]] Index stride() const { return stride_; }
  /// `y`, and the index into the row, may reach into the border.
  [[nodiscard]] float* row(Index y) { return values_.data() + (y + border_) * stride_ + border_; }
  [[nodiscard]] const float* row(Index y) const { return values_.data() + (y + border_) * stride_ + border_; }

  /// `z` may lie outside the volume.
  void read(const Volume& volume, Index z) {
    const Extent& size = volume.size();
    for (Index y = -border_; y < size[1] + border_; ++y) {
      float* values = row(y);
      volume.readRow(mirrored(y, size[1]) + size[1] * mirrored(z, size[2]), values);
      for (Index x = 1; x <= border_; ++x) {
        values[-x] = values[mirrored(-x, size[0])];
        values[size[0] - 1 + x] = values[mirrored(size[0] - 1 + x, size[0])];
      }
    }
  }

 private:
  Index border_, stride_;
  std::vector<float> values_;
};

/// The planes from z − reach to z + reach, in order.
using PlaneWindow = std::vector<Plane>;

/// Gives each thread a slab of slices, through which a window of planes slides, so that memory does not grow with the
/// number of slices. `load(plane, z)` fills a plane and `visit(window, z)` uses them; each thread has its own copies.
template <class Load, class Visit>
void slideWindow(const Extent& size, Index reach, Index border, Progress& progress, Load load, Visit visit) {
#pragma omp parallel firstprivate(load, visit)
  {
    const Index first = size[2] * omp_get_thread_num() / omp_get_num_threads();
    const Index end = size[2] * (omp_get_thread_num() + 1) / omp_get_num_threads();
    PlaneWindow window(first < end ? 2 * reach + 1 : 0, Plane(size, border));
    for (Index z = first - 2 * reach; first < end && z < end; ++z) {
      std::rotate(window.begin(), window.begin() + 1, window.end());
      load(window.back(), z + reach);
      if (z < first) continue;
      visit(window, z);
      progress.advance();
    }
  }
}

/// As above, on the planes of a volume, with a border as wide as the reach.
template <class Visit>
void slideWindow(const Volume& volume, Index reach, Progress& progress, Visit visit) {
  const auto load = [&volume](Plane& plane, Index z) { plane.read(volume, z); };
  slideWindow(volume.size(), reach, reach, progress, load, visit);
}

/// Calls `visit(values, y, z)` on each row of `input` as floats, and writes what it leaves there to `output`.
template <class Visit>
void transformRows(const Volume& input, Volume& output, const Visit& visit) {
  const Extent& size = input.size();
#pragma omp parallel
  {
    std::vector<float> values(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      input.readRow(row, values.data());
      visit(values, row % size[1], row / size[1]);
      output.writeRow(row, values.data());
    }
  }
}

/// Reorders the values.
inline float medianOf(std::vector<float>& values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + static_cast<Index>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace tomomech
