#include "image/morphology/nearest.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "core/errors.h"

namespace tomomech {
namespace {

using Place = std::array<std::uint16_t, 3>;

/// Lines that lie side by side in memory are searched together, so that each cache line is fetched once.
constexpr Index kBundle = 32;

/// The lower envelope of the parabolas (position − apex)² + height.
class Envelope {
 public:
  void clear() { parabolas_.clear(); }
  [[nodiscard]] bool empty() const { return parabolas_.empty(); }

  /// By rising apex.
  void add(double apex, double height, const Place& place) {
    const double offset = apex * apex + height;
    double start = -std::numeric_limits<double>::infinity();
    while (!parabolas_.empty()) {
      const Parabola& last = parabolas_.back();
      start = (offset - last.offset) / (2 * (apex - last.apex));
      if (start > last.start) break;
      parabolas_.pop_back();
    }
    parabolas_.push_back({apex, offset, start, place});
  }

  void read(Place* line, Index length, Index stride) const {
    std::size_t lowest = 0;
    for (Index position = 0; position < length; ++position) {
      while (lowest + 1 < parabolas_.size() && parabolas_[lowest + 1].start < static_cast<double>(position)) ++lowest;
      line[position * stride] = parabolas_[lowest].place;
    }
  }

 private:
  struct Parabola {
    double apex, offset, start;
    Place place;
  };
  std::vector<Parabola> parabolas_;
};

}  // namespace

NearestVoxels::NearestVoxels(const Extent& size, const Spacing& spacing, const RowMarker& mark, const std::string& path)
    : volume_(Volume::create(path, size, VoxelType::uint16, 3)), spacing_(spacing) {
  if (*std::max_element(size.begin(), size.end()) >= kNone)
    throw InputError("Distances can be measured in scans of at most 65,534 voxels a side. Crop or bin the scan.");
  searchRows(mark);
  searchAlong(1);
  searchAlong(2);
}

NearestVoxels::NearestVoxels(const BitVolume& marked, const Spacing& spacing, const std::string& path)
    : NearestVoxels(
          marked.size(), spacing,
          [&](Index row, std::uint8_t* marks) {
            for (Index x = 0; x < marked.size()[0]; ++x) marks[x] = marked.at(row, x) ? 1 : 0;
          },
          path) {}

void NearestVoxels::searchRows(const RowMarker& mark) {
  const Extent size = volume_.size();
#pragma omp parallel
  {
    std::vector<std::uint8_t> marks(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      mark(row, marks.data());
      Place* const line = volume_.writable<Place>() + row * size[0];
      Place nearest = {kNone, static_cast<std::uint16_t>(row % size[1]), static_cast<std::uint16_t>(row / size[1])};
      Index filled = 0;
      for (Index x = 0; x < size[0]; ++x) {
        if (marks[x] == 0) continue;
        for (; nearest[0] != kNone && 2 * filled <= nearest[0] + x; ++filled) line[filled] = nearest;
        nearest[0] = static_cast<std::uint16_t>(x);
      }
      std::fill(line + filled, line + size[0], nearest);
    }
  }
}

void NearestVoxels::searchAlong(int axis) {
  const Extent size = volume_.size();
  const int other = 3 - axis;
  const Extent strides = {1, size[0], size[0] * size[1]};
  const Spacing relative = {spacing_[0] / spacing_[axis], spacing_[1] / spacing_[axis], spacing_[2] / spacing_[axis]};
#pragma omp parallel
  {
    Envelope envelope;
    std::vector<Place> bundle(kBundle * size[axis]);
#pragma omp for collapse(2) schedule(static)
    for (Index layer = 0; layer < size[other]; ++layer) {
      for (Index first = 0; first < size[0]; first += kBundle) {
        const Index width = std::min(kBundle, size[0] - first);
        Place* const start = volume_.writable<Place>() + layer * strides[other] + first;
        for (Index step = 0; step < size[axis]; ++step)
          std::copy_n(start + step * strides[axis], width, &bundle[step * kBundle]);
        for (Index line = 0; line < width; ++line) {
          envelope.clear();
          Extent voxel = {first + line, layer, layer};
          for (voxel[axis] = 0; voxel[axis] < size[axis]; ++voxel[axis]) {
            const Place& place = bundle[voxel[axis] * kBundle + line];
            if (place[0] != kNone)
              envelope.add(static_cast<double>(voxel[axis]),
                           squaredDistance(voxel, {place[0], place[1], place[2]}, relative), place);
          }
          if (!envelope.empty()) envelope.read(&bundle[line], size[axis], kBundle);
        }
        for (Index step = 0; step < size[axis]; ++step)
          std::copy_n(&bundle[step * kBundle], width, start + step * strides[axis]);
      }
    }
  }
}

}  // namespace tomomech
