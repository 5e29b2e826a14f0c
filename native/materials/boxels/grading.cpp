#include "materials/boxels/grading.h"

#include <cmath>

namespace tomomech {
namespace {

/// A boxel that is weaker still carries nothing either, but would cost many iterations.
constexpr double kLeastShare = 2e-3;
/// A layer crosses a boxel if it lies in this share of its columns of voxels.
constexpr double kCrossedColumns = 0.75;

/// One column of voxels along an axis, through a boxel and half a boxel beyond each end.
struct Column {
  double weakest = INFINITY;
  bool isInterrupted = false;  ///< Whether the weakest voxel has a far stronger one on either side.
  Index weakInside = 0, weakOutside = 0;
};

Column walkColumn(const Volume& volume, const std::vector<double>& strengths, const Window& boxel, Extent voxel,
                  int axis, double weak) {
  const Index reach = (boxel.end[axis] - boxel.first[axis] + 1) / 2;
  const Index end = std::min(volume.size()[axis], boxel.end[axis] + reach);
  Column column;
  bool hasMetStrong = false;
  bool isInGap = false;
  for (voxel[axis] = std::max<Index>(0, boxel.first[axis] - reach); voxel[axis] < end; ++voxel[axis]) {
    const double strength = strengths[volume.indexAt(offsetOf(volume.size(), voxel[0], voxel[1], voxel[2]))];
    column.weakest = std::min(column.weakest, strength);
    if (strength >= weak) {
      column.isInterrupted = column.isInterrupted || isInGap;
      hasMetStrong = true;
    } else {
      isInGap = hasMetStrong;
      ++(voxel[axis] >= boxel.first[axis] && voxel[axis] < boxel.end[axis] ? column.weakInside : column.weakOutside);
    }
  }
  return column;
}

/// The mean strength of the columns, if a layer interrupts most of them and lies mostly in this boxel.
std::optional<double> strengthAcross(const Volume& volume, const std::vector<double>& strengths, const Window& boxel,
                                     int axis, double strongest) {
  Window feet = boxel;
  feet.end[axis] = feet.first[axis] + 1;
  Index interrupted = 0;
  Index inside = 0;
  Index outside = 0;
  double total = 0;
  feet.forEach([&](const Extent& foot) {
    const Column column = walkColumn(volume, strengths, boxel, foot, axis, strongest / 2);
    interrupted += static_cast<Index>(column.isInterrupted);
    inside += column.weakInside;
    outside += column.weakOutside;
    total += std::min(column.weakest, strongest);
  });
  const auto columns = static_cast<double>(feet.count());
  const bool isCrossed = static_cast<double>(interrupted) >= kCrossedColumns * columns && inside >= outside;
  return isCrossed ? std::optional(total / columns / strongest) : std::nullopt;
}

}  // namespace

std::pair<Grade, std::optional<double>> Grading::averageOf(const Boxels& boxels, const Extent& cell,
                                                           const Mixture& mixture) const {
  if (mixture.shares.size() == 1) return {{mixture.shares[0].material}, std::nullopt};
  Grade grade{kEmpty, 0, 0};
  double counted = 0;
  Share strongest{kEmpty, 0};
  Share unbounded{kEmpty, 0};
  const auto rankOf = [&](const Share& share) { return std::pair(strengths[share.material], share.fraction); };
  for (const Share& share : mixture.shares) {
    if (std::isinf(strengths[share.material])) {
      unbounded = {share.material, unbounded.fraction + share.fraction};
      continue;
    }
    counted += share.fraction;
    grade.stiffness += share.fraction * stiffnesses[share.material];
    grade.strength += share.fraction * strengths[share.material];
    if (share.material == kEmpty) grade.fill -= share.fraction;
    if (rankOf(share) > rankOf(strongest)) strongest = share;
  }
  if (unbounded.fraction > 0.5) return {{unbounded.material}, std::nullopt};
  grade.material = strongest.material;
  if (grade.material == kEmpty) return {};
  grade.stiffness /= counted * stiffnesses[grade.material];
  grade.strength /= counted * strengths[grade.material];
  const Window window = boxels.voxelsOf(cell);
  std::optional<double> layer;
  for (int axis = 0; axis < 3; ++axis) {
    if (!loaded[axis] || window.end[axis] - window.first[axis] < 2) continue;
    if (const auto across = strengthAcross(boxels.materials(), strengths, window, axis, strengths[grade.material]))
      layer = std::min(*across, layer.value_or(1));
  }
  return {grade, layer};
}

Grade Grading::calibrated(Grade average, std::optional<double> layer) const {
  const double strength = std::pow(average.strength, 1 + strengthExponent);
  // Where the average exceeds one, the stronger solid is the softer.
  const double stiffness = average.stiffness * std::pow(std::min(average.stiffness, 1.0), stiffnessExponent);
  const double kept = std::max(kLeastShare, std::min(strength, layer.value_or(1)));
  // The limit of a hollow sphere in the criterion of Gurson, weakened like the rest.
  const double pressure = average.fill < 1 ? -(2.0 / 3) * std::log(1 - average.fill) * kept / average.fill : INFINITY;
  return {average.material, kept * std::clamp(stiffness / strength, 0.1, 10.0), kept, average.fill, pressure};
}

Weakening Grading::weakeningOf(const Boxels& boxels, const Extent& cell, const Mixture& mixture) const {
  if (mixture.shares.size() == 1 || mixture.shares[0].material != kEmpty) return {};
  const auto [average, layer] = averageOf(boxels, cell, mixture);
  const Grade grade = calibrated(average, layer);
  const double stress = grade.strength / average.strength;
  return {stress, grade.stiffness / average.stiffness / stress,
          std::clamp(std::pow(average.strength, hardeningExponent), 0.05, 20.0), grade.pressure / grade.strength};
}

}  // namespace tomomech
