#include "image/segmentation/phase_volumes.h"

#include <numbers>
#include <utility>

#include "image/filters/smoothing.h"
#include "image/masks/connected_sets.h"
#include "image/segmentation/blend.h"
#include "image/segmentation/conserve.h"

namespace tomomech {
namespace {

using Step = BitVolume::Reach;

/// The σ at which faint defects are sought. It is about that of a scanner's blur, which matches the filter to them.
constexpr double kLeastSmoothing = 0.75;
/// In 255ths. Nearer to the surface, where it lies within its voxel matters more than any defect.
constexpr int kMostExposure = 38;
constexpr int kMostSeedExposure = 4;

}  // namespace

PhaseVolumes::PhaseVolumes(const Volume& grey, const ScanModel& model, const Drift& drift, const BitVolume& mask,
                           double smoothing, const std::string& scratch, Volume& classes, Volume& blend)
    : grey_(grey),
      model_(model),
      drift_(drift),
      mask_(mask),
      smoothing_(smoothing),
      classes_(classes),
      blend_(blend),
      share_(Volume::create(scratch + "/share.nrrd", grey.size(), VoxelType::int16)),
      smoothShare_(Volume::create(scratch + "/smooth-share.nrrd", grey.size(), VoxelType::int16)) {
  if (mask.count() == pointCount(grey.size())) return;
  const auto outside = static_cast<int>(model.levels.size());
  (~mask).forEach([&](Index row, Index x) {
    classes.setIndex(row * grey.size()[0] + x, outside);
    share_.writable<std::int16_t>()[row * grey.size()[0] + x] = 255;
  });
  exposure_ = Volume::create(scratch + "/exposure.nrrd", grey.size(), VoxelType::uint8);
  Progress progress(grey.size()[2], [](double) {});
  gaussian(share_, std::hypot(model.blur, 0.5), *exposure_, progress);
}

BitVolume PhaseVolumes::exposedAtMost(int most) const {
  if (!exposure_) return mask_;
  const auto* const values = exposure_->values<std::uint8_t>();
  return BitVolume::where(grey_.size(), [=](Index offset) { return values[offset] <= most; }) & mask_;
}

void PhaseVolumes::removeSurfaceBlur(const BitVolume& clear, const BitVolume& sound) {
  if (!exposure_) return;
  const Extent& size = grey_.size();
  const BitVolume exposed = clear - exposedAtMost(0);
  const auto* const exposures = exposure_->values<std::uint8_t>();
  auto* const shares = share_.writable<std::int16_t>();
  std::array<double, kMostExposure + 1> sums{};
  std::array<double, kMostExposure + 1> counts{};
  const BitVolume known = exposed & sound;
  for (Index row = 0; row < known.rows(); ++row) {
    known.forRow(row, [&](Index x) {
      sums[exposures[row * size[0] + x]] += shares[row * size[0] + x];
      ++counts[exposures[row * size[0] + x]];
    });
  }
  exposed.forEach([&](Index row, Index x) {
    const Index offset = row * size[0] + x;
    const double lift = sums[exposures[offset]] / (counts[exposures[offset]] + 5);
    // The air outside cannot darken what is empty already.
    const double full = std::clamp(1 - static_cast<double>(shares[offset]) / kShareScale, 0.0, 0.5) * 2;
    shares[offset] = static_cast<std::int16_t>(std::max(-32'000.0, shares[offset] - lift * full));
  });
}

void PhaseVolumes::restoreSolid(const BitVolume& clear) {
  if (!exposure_) return;
  auto* const shares = share_.writable<std::int16_t>();
  (clear - exposedAtMost(0)).forEach([&](Index row, Index x) {
    const Index offset = row * grey_.size()[0] + x;
    // The exposure is blurred a little more than the scan is.
    const double kept = 1 - 0.9 * std::min(0.5, exposure_->values<std::uint8_t>()[offset] / 255.0);
    shares[offset] = static_cast<std::int16_t>(
        std::clamp(kShareScale - (kShareScale - static_cast<float>(shares[offset])) / kept, -32'000.0, 32'000.0));
  });
}

void PhaseVolumes::readShares(const Feature& feature, const BitVolume& clear) {
  const Extent& size = grey_.size();
  const auto zero = static_cast<float>(model_.levels[feature.background]);
  const auto scale = static_cast<float>(kShareScale / (feature.contrast * (model_.levels[feature.index] - zero)));
  const BitVolume unclear = ~clear;
  auto* const shares = share_.writable<std::int16_t>();
#pragma omp parallel
  {
    std::vector<float> values(size[0]);
    std::vector<float> gains(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      drift_.readCorrected(grey_, model_.levels[0], row, values, gains);
      for (float& value : values) value = (value - zero) * scale;
      share_.writeRow(row, values.data());
      unclear.forRow(row, [&](Index x) {
        const bool holds = classes_.indexAt(row * size[0] + x) == feature.index;
        shares[row * size[0] + x] = holds ? static_cast<std::int16_t>(kShareScale) : std::int16_t{0};
      });
    }
  }
  const BitVolume sound =
      ~BitVolume::ofClasses(classes_, {feature.index}).grown(model_.reach() + 1, Step::ball) & clear;
  feature.opensToAir ? restoreSolid(clear) : removeSurfaceBlur(clear, sound);
  double squares = 0;
  double count = 1;
  for (Index row = 0; row < sound.rows(); row += 2 * (sound.rows() / 4000) + 1) {
    sound.forRow(row, [&](Index x) {
      squares += std::pow(static_cast<float>(shares[row * size[0] + x]) / kShareScale, 2);
      ++count;
    });
  }
  variance_ = squares / count;
}

void PhaseVolumes::reachSurface(const Feature& feature, const BitVolume& ridges, const BitVolume& clear) {
  // A small pore under the skin is no crack.
  constexpr Index kLeastCrack = 40;
  const ConnectedSets sets(ridges, true);
  BitVolume front = sets.select([&](Index set) { return sets.voxels(set) >= kLeastCrack; });
  const Extent& size = grey_.size();
  BitVolume skin = (~mask_).grown(model_.reach(), Step::cube);
  skin &= mask_;
  skin -= clear;
  skin &= BitVolume::ofClasses(classes_, {feature.background});
  for (int step = 0; step < model_.reach(); ++step) {
    // Each step goes one layer further out, so that the crack does not spread along the skin.
    BitVolume layer = (front.grown(1, Step::faces) & skin) - front;
    layer -= mask_.shrunk(model_.reach() - step, Step::cube);
    layer.forEach([&](Index row, Index x) {
      forFaceNeighbours(size, row, x, [&](Index other) {
        if (front.at(other / size[0], other % size[0]))
          blend_.writable<SecondPhase>()[row * size[0] + x] = blend_.values<SecondPhase>()[other];
      });
      classes_.setIndex(row * size[0] + x, feature.index);
    });
    front |= layer;
  }
}

BitVolume PhaseVolumes::clearOfOthers(const Feature& feature, int mostExposure, int more) const {
  const int skin = std::max(1, static_cast<int>(std::lround(1.8 * model_.blur))) + more;
  const BitVolume near =
      (~BitVolume::ofClasses(classes_, {feature.index, feature.background}) & mask_).grown(skin, Step::ball);
  return exposedAtMost(mostExposure) - near;
}

FaintDefects PhaseVolumes::findFaint(const Feature& feature, const BitVolume& clear) const {
  if (feature.leastFaint <= 0) return {BitVolume(grey_.size()), {}, 0, 0.5};
  const BitVolume deep = clearOfOthers(feature, kMostSeedExposure, 1);
  const BitVolume cores = BitVolume::ofClasses(classes_, {feature.index});
  FaintDefects faint = findFaintDefects(smoothShare_, cores, clear, deep, feature.leastFaint);
  // Cracks run out of pores, but what lies on the foot of an inclusion is only its blur.
  if (feature.index > 0) faint.ridges -= cores.grown(2, Step::ball);
  return faint;
}

Index PhaseVolumes::conserve(const Feature& feature, const FaintDefects& faint, const BitVolume& clear) {
  const auto* const smooth = smoothShare_.values<std::int16_t>();
  const auto isFull = [=](Index offset) { return smooth[offset] > 3 * static_cast<int>(kShareScale) / 4; };
  BitVolume full = BitVolume::where(grey_.size(), isFull).shrunk(model_.reach(), Step::ball);
  full &= BitVolume::ofClasses(classes_, {feature.index});
  const BitVolume candidates = (BitVolume::ofClasses(classes_, {feature.index}) | faint.ridges).grown(1, Step::cube);
  const BitVolume zone = candidates.grown(model_.reach() - (faint.noise > 0 ? 0 : 1), Step::faces);
  conserveVolumes({feature.index, feature.background, share_, smoothing_ > 0 ? smoothShare_ : share_, clear, zone,
                   candidates, faint.ridges, full, model_.sharpening(), feature.leastFaint > 0},
                  classes_, blend_);
  return zone.count() - full.count();
}

// Each set of voxels takes 134 MB at 1024³, so the steps keep as few of them as they can.
FeatureFindings PhaseVolumes::measure(const Feature& feature) {
  const Extent& size = grey_.size();
  const BitVolume clear = clearOfOthers(feature, feature.opensToAir ? 255 : kMostExposure, 0);
  readShares(feature, clear);
  const double sigma = std::max(kLeastSmoothing, smoothing_);
  Progress progress(size[2], [](double) {});
  gaussian(share_, sigma, smoothShare_, progress);
  FaintDefects faint = findFaint(feature, clear);
  const Index summed = conserve(feature, faint, clear);
  if (feature.leastFaint > 0 && feature.index == 0) reachSurface(feature, faint.ridges, clear);

  // A defect much smaller than the blur spreads as the blur does, and its peak is its volume over this.
  const double spread = std::hypot(model_.blur, feature.leastFaint > 0 ? sigma : smoothing_);
  const double footprint = std::pow(std::sqrt(2 * std::numbers::pi) * spread, size[2] > 1 ? 3 : 2);
  return {std::move(faint.sightings), std::max(1.0, faint.limit * footprint / (1 - faint.limit)),
          std::sqrt(2 * variance_ * static_cast<double>(summed))};
}

void PhaseVolumes::splitSurface() {
  const Extent& size = grey_.size();
  const auto outside = static_cast<int>(model_.levels.size());
  const BitVolume solid = mask_ - BitVolume::ofClasses(classes_, {0});
  const BitVolume surface = (solid.grown(1, Step::faces) - mask_) | (solid - mask_.shrunk(1, Step::faces));
#pragma omp parallel
  {
    std::vector<float> values(size[0]);
    std::vector<float> gains(size[0]);
#pragma omp for schedule(dynamic, 256)
    for (Index row = 0; row < surface.rows(); ++row) {
      bool read = false;
      surface.forRow(row, [&](Index x) {
        if (!std::exchange(read, true)) drift_.readCorrected(grey_, model_.levels[0], row, values, gains);
        const Index offset = row * size[0] + x;
        int phase = classes_.indexAt(offset);
        const bool inside = phase != outside;
        if (!inside)
          forFaceNeighbours(size, row, x, [&](Index other) {
            if (classes_.indexAt(other) % outside != 0) phase = classes_.indexAt(other);
          });
        const double share = (values[x] - model_.levels[0]) / (model_.levels[phase] - model_.levels[0]);
        const double filled = 0.5 + model_.sharpening() * (share - 0.5);
        blend_.writable<SecondPhase>()[offset] =
            inside ? SecondPhase::of(outside, 1 - filled) : SecondPhase::of(phase, filled);
      });
    }
  }
}

}  // namespace tomomech
