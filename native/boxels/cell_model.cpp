#include "boxels/cell_model.h"

#include <map>

namespace tomomech {
namespace {

/// The mixtures of one plane of cells. Their indices count on from the materials.
struct PlaneLaws {
  std::vector<Moduli> moduli;
  std::array<Index, kTreatments> treatments{};
};

PlaneLaws describePlane(const Boxels& boxels, const LinearMaterials& materials, Index z, std::uint32_t* laws) {
  PlaneLaws plane;
  Mixture mixture;
  std::map<std::vector<Share>, std::uint32_t> averages;
  Window{{0, 0, z}, {boxels.cells()[0], boxels.cells()[1], z + 1}}.forEach([&](const Extent& cell) {
    boxels.describe(cell, mixture);
    ++plane.treatments[static_cast<int>(mixture.treatment)];
    const auto next = static_cast<std::uint32_t>(materials.moduli.size() + plane.moduli.size());
    std::uint32_t law = next;
    if (mixture.shares.size() == 1) {
      law = mixture.shares[0].material;
    } else if (!mixture.isLaminate()) {
      law = averages.try_emplace(mixture.shares, next).first->second;
    }
    if (law == next) plane.moduli.push_back(mixedModuli(materials, mixture));
    *laws++ = law;
  });
  return plane;
}

}  // namespace

CellModel buildCellModel(const Boxels& boxels, const LinearMaterials& materials) {
  const Extent& size = boxels.cells();
  CellModel model{size, boxels.cellSpacing(), std::vector<std::uint32_t>(pointCount(size)), materials.moduli};
  std::vector<PlaneLaws> planes(size[2]);
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; ++z) {
    planes[z] = describePlane(boxels, materials, z, &model.laws[offsetOf(size, 0, 0, z)]);
  }

  std::size_t total = model.moduli.size();
  for (const PlaneLaws& plane : planes) total += plane.moduli.size();
  model.moduli.reserve(total);
  std::vector<Index> uses(total);
  for (Index z = 0; z < size[2]; ++z) {
    const PlaneLaws plane = std::move(planes[z]);
    const auto shift = static_cast<std::uint32_t>(model.moduli.size() - materials.moduli.size());
    model.moduli.insert(model.moduli.end(), plane.moduli.begin(), plane.moduli.end());
    for (std::uint32_t& law : std::span(model.laws).subspan(offsetOf(size, 0, 0, z), size[0] * size[1])) {
      if (law >= materials.moduli.size()) law += shift;
      ++uses[law];
    }
    for (int treatment = 0; treatment < kTreatments; ++treatment)
      model.treatments[treatment] += plane.treatments[treatment];
  }
  for (std::size_t law = 0; law < total; ++law) {
    addScaled(model.mean, static_cast<double>(uses[law]) / static_cast<double>(pointCount(size)), model.moduli[law]);
  }
  return model;
}

}  // namespace tomomech
