#include "solvers/nonlinear/cell_phases.h"

#include <map>

namespace tomomech {
namespace {

bool isLaminate(const Mixture& mixture) {
  return mixture.hasNormal() && mixture.shares.size() == 2 && mixture.shares[0].material != kEmpty;
}

std::optional<Direction> laminateNormal(const Mixture& mixture) {
  return isLaminate(mixture) ? std::optional(mixture.normal) : std::nullopt;
}

/// Layers with a pore or with a third solid are averaged.
Treatment treatmentOf(const Mixture& mixture) {
  if (!mixture.hasNormal() || isLaminate(mixture)) return mixture.treatment;
  return mixture.shares[0].material == kEmpty ? Treatment::voigt : Treatment::manyPhases;
}

Extent unfolded(Extent cells, const std::array<bool, 3>& reflected) {
  for (int axis = 0; axis < 3; ++axis) cells[axis] *= reflected[axis] ? 2 : 1;
  return cells;
}

}  // namespace

CellPhases::CellPhases(const Boxels& boxels, int materials, const std::array<bool, 3>& reflected,
                       const Boundary& boundary, const Grading* grading)
    : ownCells_(boxels.cells()),
      cells_(unfolded(ownCells_, reflected)),
      slab_(boundary.nodesOf(cells_)),
      recipes_(materials) {
  for (int material = 1; material < materials; ++material) recipes_[material].solids = {{material, 1}};
  recipeOf_.resize(pointCount(slabCells()));
  describeBoxels(boxels, grading);
  treatments_ = slab_.sum(treatments_);
  if (cells_ != ownCells_) reflectInPlanes();
}

void CellPhases::describeBoxels(const Boxels& boxels, const Grading* grading) {
  std::map<std::pair<std::vector<Share>, double>, std::uint32_t> averages;
  std::vector<Mixture> plane(ownCells_[0] * ownCells_[1]);
  std::vector<Weakening> weakenings(plane.size());
  for (Index z = 0; z < slabCells()[2]; ++z) {
    // The source of a reflected plane may lie in another slab, so it is described again.
    const bool turned = slab_.firstPlane() + z >= ownCells_[2];
    const Index source = turned ? cells_[2] - 1 - slab_.firstPlane() - z : slab_.firstPlane() + z;
#pragma omp parallel for schedule(dynamic, 256)
    for (Index cell = 0; cell < std::ssize(plane); ++cell) {
      const Extent place = {cell % ownCells_[0], cell / ownCells_[0], source};
      boxels.describe(place, plane[cell]);
      if (grading != nullptr) weakenings[cell] = grading->weakeningOf(boxels, place, plane[cell]);
      if (turned) plane[cell].normal[2] *= -1;
    }
    for (Index cell = 0; cell < std::ssize(plane); ++cell) {
      const Mixture& mixture = plane[cell];
      const std::vector<Share>& shares = mixture.shares;
      const bool porous = shares[0].material == kEmpty;
      const bool laminate = isLaminate(mixture);
      treatments_[static_cast<int>(treatmentOf(mixture))] += static_cast<Index>(!turned);

      const auto next = static_cast<std::uint32_t>(recipes_.size());
      std::uint32_t& recipe = recipeOf_[offsetOf(cells_, cell % ownCells_[0], cell / ownCells_[0], z)];
      if (shares.size() == 1) {
        recipe = shares[0].material;
      } else {
        recipe = laminate ? next : averages.try_emplace({shares, weakenings[cell].stress}, next).first->second;
      }
      if (recipe != next) continue;
      recipes_.push_back(
          {{shares.begin() + static_cast<int>(porous), shares.end()}, laminateNormal(mixture), weakenings[cell]});
    }
  }
}

void CellPhases::reflectInPlanes() {
  Window{{0, 0, 0}, slabCells()}.forEach([&](const Extent& cell) {
    Extent source = cell;
    for (int axis = 0; axis < 2; ++axis) {
      if (cell[axis] >= ownCells_[axis]) source[axis] = cells_[axis] - 1 - cell[axis];
    }
    if (source == cell) return;
    std::uint32_t recipe = recipeOf_[offsetOf(cells_, source[0], source[1], source[2])];
    if (std::optional<Direction> normal = recipes_[recipe].normal) {
      for (int axis = 0; axis < 3; ++axis) (*normal)[axis] *= source[axis] == cell[axis] ? 1 : -1;
      recipes_.push_back({recipes_[recipe].solids, normal, recipes_[recipe].weakening});
      recipe = recipes_.size() - 1;
    }
    recipeOf_[offsetOf(cells_, cell[0], cell[1], cell[2])] = recipe;
  });
}

}  // namespace tomomech
