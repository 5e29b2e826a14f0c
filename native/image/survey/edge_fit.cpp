#include "image/survey/edge_fit.h"

#include <cmath>

#include "core/window.h"
#include "image/survey/cube.h"

namespace tomomech {
namespace {

constexpr Index kPatchSide = 24;
constexpr Index kPatchMargin = 4;

/// Greys run from 0 in the dark phase to 1 in the bright one.
struct Patch {
  Cube greys{kPatchSide};
  std::vector<Index> fitted;
  /// The sharpened greys on the finer grid, and one over their slope.
  Cube shape{0}, softness{0};
  /// Of the last trial: the blurred share of the bright phase, and the means of it and of the greys.
  Cube share{0};
  double meanShare = 0, meanGrey = 0;
};

Patch readPatch(const Greys& greys, const Extent& centre, const EdgeModel& start, const BitVolume* within) {
  const auto placeOf = [&](const Extent& voxel) {
    Extent place{};
    for (int axis = 0; axis < 3; ++axis) {
      const Index length = greys.size()[axis];
      const Index first = std::clamp<Index>(centre[axis] - kPatchSide / 2, -kPatchMargin,
                                            std::max(-kPatchMargin, length + kPatchMargin - kPatchSide));
      place[axis] = mirrored(first + voxel[axis], length);
    }
    return place;
  };
  Patch patch;
  const Extent size = {kPatchSide, kPatchSide, kPatchSide};
  Window{{0, 0, 0}, size}.forEach([&](const Extent& voxel) {
    const double grey = (greys.at(placeOf(voxel)) - start.dark) / (start.bright - start.dark);
    patch.greys.values[patch.greys.offset(voxel)] =
        std::isfinite(grey) ? static_cast<float>(std::clamp(grey, -3.0, 4.0)) : -3;
  });
  const Cube smooth = blurred(patch.greys, 0.8);
  BitVolume foreign = BitVolume::where(size, [&](Index offset) {
    const Extent voxel = {offset % kPatchSide, offset / kPatchSide % kPatchSide, offset / kPatchSide / kPatchSide};
    return smooth.values[offset] < -0.25 || smooth.values[offset] > 1.5 ||
           (within != nullptr && !within->at(placeOf(voxel)));
  });
  foreign = foreign.grown(2, BitVolume::Reach::cube);
  constexpr Index kEnd = kPatchSide - kPatchMargin;
  Window{{kPatchMargin, kPatchMargin, kPatchMargin}, {kEnd, kEnd, kEnd}}.forEach([&](const Extent& voxel) {
    if (!foreign.at(voxel)) patch.fitted.push_back(patch.greys.offset(voxel));
  });
  return patch;
}

/// An unsharp mask, as strong as the noise allows. Without it, a threshold makes junctions fat and walls thin.
void findShape(Patch& patch, double noise) {
  Cube sharp = blurred(patch.greys, std::clamp(0.32 + 3 * noise, 0.45, 1.1));
  const Cube soft = blurred(sharp, 1);
  const auto gain = static_cast<float>(std::clamp(0.45 / noise, 1.5, 6.0));
  const auto calm = static_cast<float>(0.08 + 0.5 * noise);
  for (std::size_t item = 0; item < sharp.values.size(); ++item) {
    // Far from any edge there is only noise, whose specks the fit would take for small pores.
    const float nearEdge =
        std::clamp((std::min(soft.values[item], 1 - soft.values[item]) - calm) / calm + 0.5F, 0.F, 1.F);
    sharp.values[item] = soft.values[item] + nearEdge * (gain + 1) * (sharp.values[item] - soft.values[item]);
  }
  patch.shape = upsampled(sharp);
  patch.softness = inverseSlope(patch.shape);
}

struct Trial {
  double threshold, blur;
  double contrast = 1, squares = 0;
};

/// The patches share one contrast, and each has its own offset, since the grey values drift.
Trial tryEdges(std::vector<Patch>& patches, double threshold, double blur) {
  Trial trial{threshold, std::clamp(blur, 0.25, 3.0)};
  std::vector<std::array<double, 3>> moments(patches.size());
#pragma omp parallel for schedule(dynamic)
  for (std::size_t item = 0; item < patches.size(); ++item) {
    Patch& patch = patches[item];
    Cube filled(patch.shape.side);
    for (std::size_t voxel = 0; voxel < filled.values.size(); ++voxel) {
      const float depth = (patch.shape.values[voxel] - static_cast<float>(threshold)) * patch.softness.values[voxel];
      filled.values[voxel] = std::min(1.F, std::max(0.F, 0.5F + depth));
    }
    patch.share = blurredAndHalved(filled, trial.blur);
    patch.meanShare = patch.meanGrey = 0;
    for (const Index voxel : patch.fitted) {
      patch.meanShare += patch.share.values[voxel] / static_cast<double>(patch.fitted.size());
      patch.meanGrey += patch.greys.values[voxel] / static_cast<double>(patch.fitted.size());
    }
    for (const Index voxel : patch.fitted) {
      const double share = patch.share.values[voxel] - patch.meanShare;
      const double grey = patch.greys.values[voxel] - patch.meanGrey;
      moments[item] = {moments[item][0] + share * share, moments[item][1] + share * grey,
                       moments[item][2] + grey * grey};
    }
  }
  std::array<double, 3> total = {1e-9, 0, 0};
  for (const auto& own : moments) total = {total[0] + own[0], total[1] + own[1], total[2] + own[2]};
  trial.contrast = total[1] / total[0];
  trial.squares = total[2] - trial.contrast * total[1];
  return trial;
}

/// By the Nelder–Mead simplex. The patches are left with the best trial.
Trial fitPatches(std::vector<Patch>& patches, double noise, double threshold, double blur) {
#pragma omp parallel for schedule(dynamic)
  for (Patch& patch : patches) findShape(patch, noise);
  std::array<Trial, 3> simplex = {tryEdges(patches, threshold, blur), tryEdges(patches, threshold + 0.08, blur),
                                  tryEdges(patches, threshold, blur + 0.15)};
  const auto isBetter = [](const Trial& left, const Trial& right) { return left.squares < right.squares; };
  for (int round = 0; round < 40; ++round) {
    std::sort(simplex.begin(), simplex.end(), isBetter);
    const Trial& best = simplex[0];
    const Trial& next = simplex[1];
    Trial& worst = simplex[2];
    const auto distance = [&](const Trial& to) {
      return std::hypot(to.threshold - best.threshold, to.blur - best.blur);
    };
    if (std::max(distance(next), distance(worst)) < 0.01) break;
    const auto beyond = [&](double factor) {
      return tryEdges(patches, std::lerp(worst.threshold, (best.threshold + next.threshold) / 2, factor),
                      std::lerp(worst.blur, (best.blur + next.blur) / 2, factor));
    };
    const Trial reflected = beyond(2);
    if (isBetter(reflected, best)) {
      worst = std::min(reflected, beyond(3), isBetter);
    } else {
      worst = isBetter(reflected, next) ? reflected : beyond(0.5);
    }
  }
  const Trial best = *std::min_element(simplex.begin(), simplex.end(), isBetter);
  return tryEdges(patches, best.threshold, best.blur);
}

double fittedVoxels(const std::vector<Patch>& patches) {
  return std::accumulate(patches.begin(), patches.end(), 0.0,
                         [](double sum, const Patch& patch) { return sum + static_cast<double>(patch.fitted.size()); });
}

double darkLevel(const std::vector<Patch>& patches, const Trial& trial) {
  double sum = 0;
  for (const Patch& patch : patches)
    sum += static_cast<double>(patch.fitted.size()) * (patch.meanGrey - trial.contrast * patch.meanShare);
  return sum / fittedVoxels(patches);
}

/// Replaces the fitted greys by the model's, with the residuals in reverse order for noise.
void resimulate(Patch& patch, const Trial& trial) {
  const auto modelled = [&](Index voxel) {
    return static_cast<float>(patch.meanGrey + trial.contrast * (patch.share.values[voxel] - patch.meanShare));
  };
  const Cube measured = patch.greys;
  for (std::size_t item = 0; item < patch.fitted.size(); ++item) {
    const Index other = patch.fitted[patch.fitted.size() - 1 - item];
    patch.greys.values[patch.fitted[item]] = modelled(patch.fitted[item]) + measured.values[other] - modelled(other);
  }
}

std::vector<Patch> readPatches(const Greys& greys, const std::vector<Extent>& centres, const EdgeModel& start,
                               const BitVolume* within) {
  std::vector<Patch> patches;
  patches.reserve(centres.size());
  for (const Extent& centre : centres) patches.push_back(readPatch(greys, centre, start, within));
  std::erase_if(patches, [](const Patch& patch) { return patch.fitted.size() < 64; });
  return patches;
}

}  // namespace

double fitClippedLevel(const Greys& greys, const std::vector<Extent>& centres, const EdgeModel& start) {
  std::vector<Patch> patches = readPatches(greys, centres, start, nullptr);
  std::vector<std::vector<Index>> all;
  for (Patch& patch : patches) {
    // Smoothing gives the flat top a slope, so that a threshold can lie inside it.
    patch.shape = upsampled(blurred(patch.greys, 1));
    patch.softness = inverseSlope(patch.shape);
    all.push_back(patch.fitted);
    std::erase_if(patch.fitted, [&](Index voxel) { return patch.greys.values[voxel] > 0.99; });
  }
  Trial best = tryEdges(patches, 0.5, start.blur);
  for (int hundredths = 52; hundredths < 96; hundredths += 2) {
    const Trial trial = tryEdges(patches, hundredths / 100.0, start.blur);
    if (trial.squares < best.squares) best = trial;
  }
  tryEdges(patches, best.threshold, start.blur);
  double excess = 0;
  double volume = 1e-9;
  for (std::size_t item = 0; item < patches.size(); ++item) {
    const Patch& patch = patches[item];
    for (const Index voxel : all[item]) {
      excess += patch.greys.values[voxel] - (patch.meanGrey - best.contrast * patch.meanShare);
      volume += patch.share.values[voxel];
    }
  }
  return std::lerp(start.dark, start.bright, std::clamp(excess / volume, 1.0, 1.9));
}

EdgeFit fitEdges(const Greys& greys, const std::vector<Extent>& centres, const EdgeModel& start, double noise,
                 const BitVolume* within) {
  std::vector<Patch> patches = readPatches(greys, centres, start, within);
  if (patches.empty()) return {start, 1, 1};
  const double span = start.bright - start.dark;
  const double relativeNoise = std::max(1e-3, noise / span);
  const Trial first = fitPatches(patches, relativeNoise, 0.5, start.blur);
  const double firstDark = darkLevel(patches, first);
  if (first.contrast < 0.2) return {start, 1, 1};
  for (Patch& patch : patches) resimulate(patch, first);
  const Trial second = fitPatches(patches, relativeNoise, first.threshold, first.blur);
  // The second shape is already fatter than the truth, so its bias is the smaller. The factor is from simulated foams.
  const auto unbiased = [](double once, double twice) { return once + 1.5 * (once - twice); };
  const double dark = unbiased(firstDark, darkLevel(patches, second));
  const double contrast =
      std::clamp(unbiased(first.contrast, second.contrast), 0.7 * first.contrast, 1.5 * first.contrast);
  return {{start.dark + span * dark, start.dark + span * (dark + contrast),
           std::clamp(2 * first.blur - second.blur, first.blur, 1.3 * first.blur)},
          std::abs(contrast / first.contrast - 1),
          std::sqrt(std::max(0.0, first.squares) / fittedVoxels(patches)) / contrast};
}

}  // namespace tomomech
