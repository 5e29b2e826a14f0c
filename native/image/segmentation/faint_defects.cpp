#include "image/segmentation/faint_defects.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "image/masks/connected_sets.h"
#include "image/segmentation/coarse_field.h"

namespace tomomech {
namespace {

/// Defects only ever raise the share, so its negative half shows the noise alone. Streaks, and the middle of a thick
/// part, have more of it than the rest. `typical` is the least that is assumed anywhere.
CoarseField mapNoise(const Volume& share, const BitVolume& sound, double& typical) {
  CellSums below(share, sound, 8, [](float value) { return std::pair(-value / kShareScale, value < 0 ? 1.F : 0.F); });
  const double toDeviation = std::sqrt(std::numbers::pi / 2);
  const auto total = [](CoarseField& field) {
    return std::accumulate(field.values().begin(), field.values().end(), 0.0);
  };
  typical = toDeviation * total(below.sums) / std::max(1.0, total(below.counts));
  below.smooth(1);
  std::vector<float>& deviations = below.sums.values();
  for (std::size_t cell = 0; cell < deviations.size(); ++cell)
    deviations[cell] =
        static_cast<float>(std::max(typical, toDeviation * deviations[cell] / (below.counts.values()[cell] + 8)));
  return std::move(below.sums);
}

class Relief {
 public:
  explicit Relief(const Volume& share) : size_(share.size()), values_(share.values<std::int16_t>()) {}

  [[nodiscard]] int at(const Extent& voxel) const { return values_[offsetOf(size_, voxel[0], voxel[1], voxel[2])]; }

  [[nodiscard]] int highestWithin(const Extent& voxel, Index reach) const {
    int highest = at(voxel);
    around(voxel, {reach, reach, reach}, size_).forEach([&](const Extent& other) {
      highest = std::max(highest, at(other));
    });
    return highest;
  }

  /// Whether it is the highest along the axis that crosses the ridge most steeply.
  [[nodiscard]] bool isOnRidge(const Extent& voxel) const {
    const int own = at(voxel);
    int steepest = 0;
    bool highest = false;
    for (int axis = 0; axis < 3; ++axis) {
      const auto beside = [&](Index step) {
        Extent other = voxel;
        other[axis] = std::clamp<Index>(voxel[axis] + step, 0, size_[axis] - 1);
        return at(other);
      };
      const int bend = 2 * own - beside(-1) - beside(1);
      if (bend <= steepest) continue;
      steepest = bend;
      highest = own >= beside(-1) && own >= beside(1);
    }
    return highest && 5 * own >= 2 * highestWithin(voxel, 2) && !isSaddle(voxel);
  }

 private:
  /// The blur of two pores meets in a ridge too, but that one curves up towards both. So does the foot of any pore.
  [[nodiscard]] bool isSaddle(const Extent& voxel) const {
    const auto moved = [&](int first, Index firstStep, int second, Index secondStep) {
      Extent other = voxel;
      other[first] = std::clamp<Index>(other[first] + firstStep, 0, size_[first] - 1);
      other[second] = std::clamp<Index>(other[second] + secondStep, 0, size_[second] - 1);
      return static_cast<double>(at(other));
    };
    const Eigen::Matrix3d hessian = Eigen::Matrix3d::NullaryExpr([&](Index row, Index column) {
      const auto [one, two] = std::pair(static_cast<int>(row), static_cast<int>(column));
      if (one == two) return moved(one, 1, one, 0) + moved(one, -1, one, 0) - 2 * at(voxel);
      return (moved(one, 1, two, 1) + moved(one, -1, two, -1) - moved(one, 1, two, -1) - moved(one, -1, two, 1)) / 4;
    });
    const auto curvatures = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>()
                                .computeDirect(hessian, Eigen::EigenvaluesOnly)
                                .eigenvalues()
                                .eval();
    return curvatures[2] > -0.45 * curvatures[0];
  }

  Extent size_;
  const std::int16_t* values_;
};

bool isWellInside(const BitVolume& set, const Extent& voxel) {
  bool inside = true;
  around(voxel, {1, 1, 1}, set.size()).forEach([&](const Extent& other) { inside = inside && set.at(other); });
  return inside;
}

std::vector<Sighting> sightingsOn(const BitVolume& ridges, const std::vector<std::vector<Sighting>>& bySlice) {
  const Index width = ridges.size()[0];
  std::vector<Sighting> kept;
  for (const auto& own : bySlice) {
    std::copy_if(own.begin(), own.end(), std::back_inserter(kept),
                 [&](const Sighting& sighting) { return ridges.at(sighting.offset / width, sighting.offset % width); });
  }
  return kept;
}

/// Along a defect that has been found, this share of the contrast that found it is enough.
constexpr float kHysteresis = 0.45F;
/// Streaks gather at edges and corners, so a defect just under the surface must stand out this much more.
constexpr float kNearSurface = 1.5F;

}  // namespace

FaintDefects findFaintDefects(const Volume& smoothShare, const BitVolume& cores, const BitVolume& clear,
                              const BitVolume& deep, double leastContrast) {
  const Extent& size = smoothShare.size();
  FaintDefects found{clear, {}, 0, 0};
  const CoarseField noise = mapNoise(smoothShare, deep, found.noise);
  // The largest of n normal numbers is about √(2 ln n), and rarely exceeds that by much.
  const auto deviations = static_cast<float>(std::sqrt(2 * std::log(static_cast<double>(deep.count() + 100))) + 0.7);
  const auto limitFor = [&](float deviation) {
    return std::max(static_cast<float>(leastContrast), deviations * deviation);
  };
  found.limit = limitFor(static_cast<float>(found.noise));
  const auto lowest = static_cast<int>(kHysteresis * found.limit * kShareScale);
  const auto* const values = smoothShare.values<std::int16_t>();
  // These are the candidates, until each row has been judged.
  found.ridges -= cores.shrunk(1, BitVolume::Reach::faces);
  found.ridges &= BitVolume::where(size, [=](Index offset) { return values[offset] > lowest; });
  // Noise on the foot of a plain defect is no defect of its own.
  BitVolume seeds = ~cores.grown(2, BitVolume::Reach::ball) & deep & found.ridges;

  const Relief relief(smoothShare);
  std::vector<std::vector<Sighting>> sightings(size[2]);
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; ++z) {
    std::vector<float> local(size[0]);
    for (Index row = size[1] * z; row < size[1] * (z + 1); ++row) {
      bool read = false;
      found.ridges.forRow(row, [&](Index x) {
        if (!std::exchange(read, true)) noise.readRow(row, local);
        const Extent voxel = {x, row % size[1], z};
        const float own = static_cast<float>(relief.at(voxel)) / kShareScale;
        if (own <= kHysteresis * limitFor(local[x]) || !relief.isOnRidge(voxel)) return found.ridges.clear(row, x);
        const float needed = limitFor(local[x]) * (isWellInside(deep, voxel) ? 1 : kNearSurface);
        if (own <= needed) seeds.clear(row, x);
        if (relief.at(voxel) < relief.highestWithin(voxel, 1)) return;
        const double margin = (own - needed) / std::max(1e-4F, local[x]);
        sightings[z].push_back({row * size[0] + x, std::erfc(-margin / std::numbers::sqrt2) / 2});
      });
    }
  }
  seeds &= found.ridges;
  seeds |= cores;
  const ConnectedSets sets((found.ridges & deep) | cores, true);
  // From here on, they are all that has grown from them.
  seeds = sets.touching(seeds);
  found.ridges &= (seeds.grown(1, BitVolume::Reach::cube) - deep) | seeds;
  found.sightings = sightingsOn(found.ridges, sightings);
  return found;
}

}  // namespace tomomech
