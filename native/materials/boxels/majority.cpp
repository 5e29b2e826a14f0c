#include "materials/boxels/majority.h"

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

}  // namespace tomomech
