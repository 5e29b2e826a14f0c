#include "materials/boxels/mixture.h"

#include <cmath>
#include <limits>
#include <stdexcept>

namespace tomomech {
namespace {

/// The usual lengths of a row are made known to the compiler, whose loop for long rows would never start.
template <class Value, class Visit>
void visitShortRows(const Value* materials, const Extent& size, const Window& window, const Visit& visit) {
  const auto visitRows = [&](auto length) {
    for (Index z = window.first[2]; z < window.end[2]; ++z) {
      const Value* row = materials + offsetOf(size, window.first[0], window.first[1], z);
      for (Index y = window.first[1]; y < window.end[1]; ++y, row += size[0]) {
        for (Index x = 0; x < length; ++x) visit(row[x]);
      }
    }
  };
  switch (const Index length = window.end[0] - window.first[0]) {
    case 2: return visitRows(std::integral_constant<Index, 2>());
    case 4: return visitRows(std::integral_constant<Index, 4>());
    default: return visitRows(length);
  }
}

/// The least and the greatest material in a window.
template <class Value>
std::array<int, 2> extremesIn(const Value* materials, const Extent& size, const Window& window) {
  Value least = std::numeric_limits<Value>::max();
  Value greatest = 0;
  visitShortRows(materials, size, window, [&](Value material) {
    least = std::min(least, material);
    greatest = std::max(greatest, material);
  });
  return {least, greatest};
}

constexpr Index kParts = 255;

/// The weights are whole numbers, so equal boxels get equal fractions and can share one law.
void addShare(std::vector<Share>& shares, int material, Index weight) {
  auto share =
      std::find_if(shares.begin(), shares.end(), [&](const Share& known) { return known.material == material; });
  if (share == shares.end()) share = shares.insert(share, {material, 0});
  share->fraction += static_cast<double>(weight);
}

/// With its second phase, if it has one.
void addVoxel(std::vector<Share>& shares, int material, Index offset, Index weight, const BoxelSettings& settings) {
  const std::uint8_t* second =
      settings.blend != nullptr ? settings.blend->values<std::uint8_t>() + 2 * offset : nullptr;
  // The air around a specimen is no phase of the box inside it.
  const Index parts = second != nullptr && second[0] < settings.materialOfClass.size() ? second[1] : 0;
  addShare(shares, material, weight * (kParts - parts));
  if (parts > 0) addShare(shares, settings.materialOfClass[second[0]], weight * parts);
}

}  // namespace

Boxels::Boxels(const Volume& materials, const Spacing& voxelSpacing, const BoxelSettings& settings)
    : materials_(materials),
      spacing_(voxelSpacing),
      settings_(settings),
      isGrouped_(settings.cells != materials.size()),
      coarsened_(isGrouped_ || settings.blend != nullptr) {
  if (!fitsIn({{0, 0, 0}, settings.cells, {1, 1, 1}}, materials.size())) {
    throw std::invalid_argument("more boxels than voxels");
  }
  for (int axis = 0; axis < 3; ++axis) axes_[axis] = {materials.size()[axis], settings.cells[axis]};
}

Spacing Boxels::cellSpacing() const {
  return {spacing_[0] * axes_[0].voxelsInCell(), spacing_[1] * axes_[1].voxelsInCell(),
          spacing_[2] * axes_[2].voxelsInCell()};
}

template <class Value>
bool Boxels::countFew(const Value* materials, const Extent& cell, const Window& window,
                      std::vector<Share>& shares) const {
  const Extent& size = materials_.size();
  const std::array<int, 2> extremes = extremesIn(materials, size, window);
  if (extremes[0] == extremes[1]) {
    addShare(shares, extremes[0], kParts * pointCount(size));
    return true;
  }
  std::array<Index, 2> weights{};
  if (window.count() * pointCount(cells()) == pointCount(size)) {
    // The cell holds whole voxels only.
    visitShortRows(materials, size, window, [&](Value material) {
      for (int side = 0; side < 2; ++side) weights[side] += static_cast<Index>(material == extremes[side]);
    });
    for (Index& weight : weights) weight *= pointCount(cells());
  } else {
    window.forEach([&](const Extent& voxel) {
      const Value material = materials[offsetOf(size, voxel[0], voxel[1], voxel[2])];
      const Index weight = overlapOf(cell, voxel);
      for (int side = 0; side < 2; ++side) weights[side] += static_cast<Index>(material == extremes[side]) * weight;
    });
  }
  if (weights[0] + weights[1] < pointCount(size)) return false;
  for (int side = 0; side < 2; ++side) addShare(shares, extremes[side], kParts * weights[side]);
  return true;
}

void Boxels::describeCoarse(const Extent& cell, Mixture& mixture) const {
  const Window window = voxelsOf(cell);
  auto& shares = mixture.shares;
  shares.clear();
  const bool counted = settings_.blend == nullptr && materials_.withIndices([&](const auto* values) {
    return countFew(values, cell, window, shares);
  });
  if (!counted) {
    window.forEach([&](const Extent& voxel) {
      const Index offset = offsetOf(materials_.size(), voxel[0], voxel[1], voxel[2]);
      addVoxel(shares, materials_.indexAt(offset), offset, overlapOf(cell, voxel), settings_);
    });
  }
  for (Share& share : shares) share.fraction /= static_cast<double>(kParts * pointCount(materials_.size()));
  std::sort(shares.begin(), shares.end());

  const MixingRule rule = shares[0].material == kEmpty ? settings_.poreRule : settings_.solidRule;
  mixture.sharedStrain = 1;
  if (shares.size() == 1) {
    mixture.treatment = Treatment::pure;
  } else if (rule == MixingRule::voigt) {
    mixture.treatment = Treatment::voigt;
  } else if (rule == MixingRule::majority) {
    const auto smaller = [](const Share& left, const Share& right) { return left.fraction < right.fraction; };
    shares = {{std::max_element(shares.begin(), shares.end(), smaller)->material, 1}};
    mixture.treatment = Treatment::majority;
  } else {
    mixture.treatment = Treatment::voigt;
    if (rule != MixingRule::power) findNormal(window, mixture);
    const double weak = rule == MixingRule::laminate ? 0 : weakFraction(mixture);
    if (weak > 0) {
      // Nearly empty boxels add next to nothing, but would take many iterations if they were softer still.
      constexpr double kLeastSharedStrain = 0.02;
      mixture.sharedStrain = std::max(kLeastSharedStrain, std::pow(1 - weak, settings_.exponent));
      if (!mixture.hasNormal()) mixture.treatment = Treatment::softened;
    } else if (mixture.hasNormal()) {
      mixture.sharedStrain = 0;
    } else if (rule == MixingRule::calibrated && settings_.weakMaterials.empty()) {
      mixture.sharedStrain = std::exp2(-settings_.exponent);
      mixture.treatment = Treatment::softened;
    }
  }
}

double Boxels::weakFraction(const Mixture& mixture) const {
  double weak = 0;
  bool stiff = false;
  for (const auto [material, fraction] : mixture.shares) {
    const bool isWeak = material == kEmpty || std::ranges::count(settings_.weakMaterials, material) > 0;
    weak += isWeak ? fraction : 0;
    stiff = stiff || !isWeak;
  }
  if (stiff) return weak;
  return mixture.shares[0].material == kEmpty ? mixture.shares[0].fraction : 0;
}

Window Boxels::padded(const Window& window, const Mixture& mixture) const {
  Window wider = window;
  for (int axis = 0; axis < 3; ++axis) {
    wider.first[axis] = std::max<Index>(0, window.first[axis] - settings_.padding);
    wider.end[axis] = std::min(materials_.size()[axis], window.end[axis] + settings_.padding);
  }
  // Bits stand for the first materials, which spares nearly every voxel a search.
  constexpr int kBits = 64;
  std::uint64_t held = 0;
  for (const Share& share : mixture.shares) held |= share.material < kBits ? std::uint64_t{1} << share.material : 0;
  bool foreign = false;
  wider.forEach([&](const Extent& voxel) {
    const int material = materials_.indexAt(offsetOf(materials_.size(), voxel[0], voxel[1], voxel[2]));
    if (material < kBits && (held >> material & 1U) != 0) return;
    foreign = foreign || std::none_of(mixture.shares.begin(), mixture.shares.end(),
                                      [&](const Share& share) { return share.material == material; });
  });
  return foreign ? window : wider;
}

void Boxels::findNormal(const Window& window, Mixture& mixture) const {
  const Patch patch{materials_, spacing_, padded(window, mixture)};
  const bool twoPhases = mixture.shares.size() == 2;
  for (int axis = 0; axis < 3; ++axis) {
    mixture.centre[axis] = static_cast<double>(window.first[axis] + window.end[axis]) / 2 * spacing_[axis];
  }
  if (twoPhases) {
    const int plus = mixture.shares[1].material;
    const PlaneFit fit = fitPlane(patch, plus, mixture.shares[0].material);
    const auto normal = settings_.centroidNormals ? centroidNormal({materials_, spacing_, window}, plus) : fit.normal;
    if (normal && (settings_.centroidNormals || fit.singleSheet)) {
      mixture.treatment = Treatment::fitted;
      mixture.normal = *normal;
      mixture.centre = fit.centre;
      return;
    }
  }
  std::vector<int> present;
  for (const Share& share : mixture.shares) present.push_back(share.material);
  if (twoPhases) present.pop_back();  // The second indicator is the complement of the first.
  if (const auto normal = layeringNormal(patch, present)) {
    mixture.treatment = twoPhases ? Treatment::thinWall : Treatment::layered;
    mixture.normal = *normal;
  } else {
    mixture.treatment = twoPhases ? Treatment::noNormal : Treatment::manyPhases;
  }
}

}  // namespace tomomech
