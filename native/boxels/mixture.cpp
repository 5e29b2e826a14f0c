#include "boxels/mixture.h"

#include <stdexcept>

namespace tomomech {

Boxels::Boxels(const Volume& materials, const Spacing& voxelSpacing, const BoxelSettings& settings)
    : materials_(materials),
      spacing_(voxelSpacing),
      settings_(settings),
      coarsened_(settings.cells != materials.size() || settings.blend != nullptr) {
  if (!fitsIn({{0, 0, 0}, settings.cells, {1, 1, 1}}, materials.size())) {
    throw std::invalid_argument("more boxels than voxels");
  }
  for (int axis = 0; axis < 3; ++axis) axes_[axis] = {materials.size()[axis], settings.cells[axis]};
}

Spacing Boxels::cellSpacing() const {
  return {spacing_[0] * axes_[0].voxelsInCell(), spacing_[1] * axes_[1].voxelsInCell(),
          spacing_[2] * axes_[2].voxelsInCell()};
}

void Boxels::describeCoarse(const Extent& cell, Mixture& mixture) const {
  Window window{};
  for (int axis = 0; axis < 3; ++axis) {
    window.first[axis] = axes_[axis].first(cell[axis]);
    window.end[axis] = axes_[axis].end(cell[axis]);
  }
  auto& shares = mixture.shares;
  shares.clear();
  // The weights are whole numbers, so equal boxels get equal fractions and can share one law.
  const auto add = [&](int material, Index weight) {
    auto share =
        std::find_if(shares.begin(), shares.end(), [&](const Share& known) { return known.material == material; });
    if (share == shares.end()) share = shares.insert(share, {material, 0});
    share->fraction += static_cast<double>(weight);
  };
  constexpr Index kParts = 255;
  window.forEach([&](const Extent& voxel) {
    const Index offset = offsetOf(materials_.size(), voxel[0], voxel[1], voxel[2]);
    const Index weight =
        axes_[0].overlap(cell[0], voxel[0]) * axes_[1].overlap(cell[1], voxel[1]) * axes_[2].overlap(cell[2], voxel[2]);
    const std::uint8_t* second =
        settings_.blend != nullptr ? settings_.blend->values<std::uint8_t>() + 2 * offset : nullptr;
    const Index parts = second != nullptr ? second[1] : 0;
    add(materials_.indexAt(offset), weight * (kParts - parts));
    if (parts > 0) add(settings_.materialOfClass[second[0]], weight * parts);
  });
  for (Share& share : shares) share.fraction /= static_cast<double>(kParts * pointCount(materials_.size()));
  std::sort(shares.begin(), shares.end());

  const MixingRule rule = shares[0].material == kEmpty ? settings_.poreRule : settings_.solidRule;
  if (shares.size() == 1) {
    mixture.treatment = Treatment::pure;
  } else if (rule == MixingRule::voigt) {
    mixture.treatment = Treatment::voigt;
  } else if (rule == MixingRule::majority) {
    const auto smaller = [](const Share& left, const Share& right) { return left.fraction < right.fraction; };
    shares = {{std::max_element(shares.begin(), shares.end(), smaller)->material, 1}};
    mixture.treatment = Treatment::majority;
  } else {
    findNormal(window, mixture);
  }
}

Window Boxels::padded(const Window& window, const Mixture& mixture) const {
  Window wider = window;
  for (int axis = 0; axis < 3; ++axis) {
    wider.first[axis] = std::max<Index>(0, window.first[axis] - settings_.padding);
    wider.end[axis] = std::min(materials_.size()[axis], window.end[axis] + settings_.padding);
  }
  bool foreign = false;
  wider.forEach([&](const Extent& voxel) {
    const int material = materials_.indexAt(offsetOf(materials_.size(), voxel[0], voxel[1], voxel[2]));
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
