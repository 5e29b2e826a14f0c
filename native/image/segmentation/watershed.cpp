#include "image/segmentation/watershed.h"

#include <cmath>
#include <cstdint>

namespace tomomech {
namespace {

constexpr std::uint8_t kUnsure = 255;
constexpr std::uint8_t kBeyond = 254;
/// Slices that a slab takes in on either side. Unsure regions are a few voxels thick.
constexpr Index kSlabOverlap = 8;
constexpr Index kSlabVoxels = Index{1} << 25;
/// A sure voxel lies within this share of the way to the next level; a flat one changes by less over a voxel.
constexpr double kSureShare = 0.3;
constexpr double kFlatShare = 0.2;

/// The slices of a slab, inside one layer of kBeyond.
class Flood {
 public:
  Flood(const Volume& grey, const std::vector<double>& levels, Index first, Index end)
      : grey_(grey),
        levels_(levels),
        first_(first),
        padded_{grey.size()[0] + 2, grey.size()[1] + 2, end - first + 2},
        steps_{1, -1, padded_[0], -padded_[0], padded_[0] * padded_[1], -padded_[0] * padded_[1]},
        labels_(pointCount(padded_), kBeyond),
        slopes_(labels_.size()) {
    PlaneWindow window(3, Plane(grey.size(), 1));
    for (Index z = first - 2; z < end; ++z) {
      std::rotate(window.begin(), window.begin() + 1, window.end());
      window[2].read(grey, z + 1);
      if (z >= first) mark(window, z);
    }
    grow();
  }

  /// Each voxel takes, of its own label and its neighbours', the one nearest to its grey value. That puts an
  /// interface halfway between the levels of its two phases.
  void write(Index z, Volume& classes) const {
    const Extent& size = grey_.size();
    std::vector<float> values(size[0]);
    for (Index y = 0; y < size[1]; ++y) {
      grey_.readRow(y + size[1] * z, values.data());
      for (Index x = 0; x < size[0]; ++x) {
        const Index voxel = indexOf(x, y, z);
        int best = labels_[voxel] == kUnsure ? nearest(values[x]) : labels_[voxel];
        for (const Index step : steps_) {
          const int other = labels_[voxel + step];
          if (other != best && other < kBeyond &&
              std::abs(levels_[other] - values[x]) < std::abs(levels_[best] - values[x]))
            best = other;
        }
        classes.setIndex(offsetOf(size, x, y, z), best);
      }
    }
  }

 private:
  [[nodiscard]] Index indexOf(Index x, Index y, Index z) const {
    return offsetOf(padded_, x + 1, y + 1, z - first_ + 1);
  }

  [[nodiscard]] int nearest(double value) const {
    int label = 0;
    while (label + 1 < std::ssize(levels_) && 2 * value > levels_[label] + levels_[label + 1]) ++label;
    return label;
  }

  [[nodiscard]] bool isSure(int label, double value, double slope) const {
    const double below = label > 0 ? levels_[label] - levels_[label - 1] : HUGE_VAL;
    const double above = label + 1 < std::ssize(levels_) ? levels_[label + 1] - levels_[label] : HUGE_VAL;
    const bool outermost = std::isinf(below) || std::isinf(above);
    return value > levels_[label] - kSureShare * below && value < levels_[label] + kSureShare * above &&
           (outermost || slope < kFlatShare * std::min(below, above));
  }

  void mark(const PlaneWindow& window, Index z) {
    const double steepest = (levels_.back() - levels_.front()) / 2;
    for (Index y = 0; y < grey_.size()[1]; ++y) {
      const float* row = window[1].row(y);
      for (Index x = 0; x < grey_.size()[0]; ++x) {
        const std::array<float, 3> change = {row[x + 1] - row[x - 1], window[1].row(y + 1)[x] - window[1].row(y - 1)[x],
                                             window[2].row(y)[x] - window[0].row(y)[x]};
        const double slope = std::sqrt(change[0] * change[0] + change[1] * change[1] + change[2] * change[2]) / 2;
        const int label = nearest(row[x]);
        labels_[indexOf(x, y, z)] = isSure(label, row[x], slope) ? label : kUnsure;
        slopes_[indexOf(x, y, z)] = static_cast<std::uint8_t>(std::min(255.0, 255 * slope / steepest));
      }
    }
  }

  void grow() {
    std::array<std::vector<Index>, 256> queues;
    for (Index voxel = 0; voxel < std::ssize(labels_); ++voxel) {
      const auto isUnsure = [&](Index step) { return labels_[voxel + step] == kUnsure; };
      if (labels_[voxel] < kBeyond && std::any_of(steps_.begin(), steps_.end(), isUnsure))
        queues[slopes_[voxel]].push_back(voxel);
    }
    for (int level = 0; level < 256; ++level) {
      for (std::size_t next = 0; next < queues[level].size(); ++next) {
        const Index voxel = queues[level][next];
        for (const Index step : steps_) {
          if (labels_[voxel + step] != kUnsure) continue;
          labels_[voxel + step] = labels_[voxel];
          queues[std::max<int>(level, slopes_[voxel + step])].push_back(voxel + step);
        }
      }
      queues[level] = std::vector<Index>();
    }
  }

  const Volume& grey_;
  const std::vector<double>& levels_;
  Index first_;
  Extent padded_;
  std::array<Index, 6> steps_;
  std::vector<std::uint8_t> labels_, slopes_;
};

}  // namespace

void watershed(const Volume& grey, const std::vector<double>& levels, Volume& classes, Progress& progress) {
  const Extent& size = grey.size();
  // The slabs do not depend on the threads, so neither does the result.
  const Index thickness = std::clamp(kSlabVoxels / (size[0] * size[1]), 2 * kSlabOverlap, 8 * kSlabOverlap);
#pragma omp parallel for schedule(dynamic)
  for (Index first = 0; first < size[2]; first += thickness) {
    const Index end = std::min(size[2], first + thickness);
    const Flood flood(grey, levels, std::max<Index>(0, first - kSlabOverlap), std::min(size[2], end + kSlabOverlap));
    for (Index z = first; z < end; ++z) flood.write(z, classes);
    progress.advance(end - first);
  }
}

}  // namespace tomomech
