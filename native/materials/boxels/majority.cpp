#include "materials/boxels/majority.h"

#include <cmath>
#include <map>

#include "core/boxel_axis.h"

namespace tomomech {

PlainCells majorityCells(const Volume& materials, const Spacing& voxel, const Extent& cells, const Slab& slab) {
  const Extent& size = materials.size();
  const Extent own = slab.partOf(cells);
  PlainCells plain{own, voxel, std::vector<std::uint16_t>(pointCount(own)), slab.firstPlane(),
                   cells[2] - slab.firstPlane() - own[2]};
  std::array<BoxelAxis, 3> axes{};
  for (int axis = 0; axis < 3; ++axis) {
    axes[axis] = {size[axis], cells[axis]};
    plain.spacing[axis] *= axes[axis].voxelsInCell();
  }
  forEachInParallel(own, [&](Extent cell, Index offset) {
    cell[2] += plain.planesBelow;
    if (cells == size) {
      plain.materials[offset] =
          static_cast<std::uint16_t>(materials.indexAt(offsetOf(size, cell[0], cell[1], cell[2])));
      return;
    }
    Window window{};
    for (int axis = 0; axis < 3; ++axis) {
      window.first[axis] = axes[axis].first(cell[axis]);
      window.end[axis] = axes[axis].end(cell[axis]);
    }
    std::map<int, Index> shares;
    window.forEach([&](const Extent& at) {
      shares[materials.indexAt(offsetOf(size, at[0], at[1], at[2]))] +=
          axes[0].overlap(cell[0], at[0]) * axes[1].overlap(cell[1], at[1]) * axes[2].overlap(cell[2], at[2]);
    });
    Index most = 0;
    for (const auto& [material, share] : shares) {
      if (share >= most) plain.materials[offset] = static_cast<std::uint16_t>(material);
      most = std::max(most, share);
    }
  });
  return plain;
}

PlainCells unfold(PlainCells cells, const Boundary& boundary) {
  if (boundary.isPeriodic()) return cells;
  const auto isFree = [&](int axis) { return boundary.isSpecimen() && axis != boundary.axis; };
  PlainCells whole{cells.size, cells.spacing, {}};
  for (int axis = 0; axis < 3; ++axis) whole.size[axis] += isFree(axis) ? 2 - cells.size[axis] % 2 : cells.size[axis];
  whole.materials.resize(whole.count());
  forEachInParallel(whole.size, [&](Extent cell, Index offset) {
    for (int axis = 0; axis < 3; ++axis) {
      if (!isFree(axis)) cell[axis] = std::min(cell[axis], whole.size[axis] - 1 - cell[axis]);
    }
    if (isWithin(cell, cells.size))
      whole.materials[offset] = cells.materials[offsetOf(cells.size, cell[0], cell[1], cell[2])];
  });
  return whole;
}

void cutNotch(const Window& notch, const Spacing& voxel, PlainCells& cells) {
  Window window{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto cellAt = [&](Index place) {
      return std::lround(static_cast<double>(place) * voxel[axis] / cells.spacing[axis]);
    };
    window.first[axis] = std::min<Index>(cellAt(notch.first[axis]), cells.size[axis] - 1);
    window.end[axis] = std::max<Index>(cellAt(notch.end[axis]), window.first[axis] + 1);
  }
  clipped(window, cells.size).forEach([&](const Extent& cell) {
    cells.materials[offsetOf(cells.size, cell[0], cell[1], cell[2])] = 0;
  });
}

void cutNumbered(const Volume& numbers, std::vector<Index> chosen, const Extent& from, PlainCells& cells) {
  std::ranges::sort(chosen);
  forEachInParallel(cells.size, [&](const Extent& cell, Index offset) {
    const Extent voxel = {from[0] + cell[0], from[1] + cell[1], from[2] + cell[2]};
    const Window before{{voxel[0] - 1, voxel[1] - 1, voxel[2] - 1}, {voxel[0] + 1, voxel[1] + 1, voxel[2] + 1}};
    clipped(before, numbers.size()).forEach([&](const Extent& own) {
      const Index number = numbers.values<std::uint32_t>()[offsetOf(numbers.size(), own[0], own[1], own[2])];
      if (number != 0 && std::ranges::binary_search(chosen, number)) cells.materials[offset] = 0;
    });
  });
}

Volume writeCells(const PlainCells& cells, const std::string& path) {
  Volume output = Volume::createIndexed(path, cells.size, std::ranges::max(cells.materials) + 1);
  for (Index cell = 0; cell < cells.count(); ++cell) output.setIndex(cell, cells.materials[cell]);
  return output;
}

}  // namespace tomomech
