#include "solvers/linear/symmetry.h"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace tomomech {
namespace {

bool isPermuted(const Moduli& from, const Moduli& to) {
  const double allowed = 1e-10 * from[0][0];
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) {
      if (!(std::abs(from[row][column] - to[permutedEntry(row)][permutedEntry(column)]) <= allowed)) return false;
    }
  }
  return true;
}

/// Calls `visit(from, to)` with the offsets of each point in the plane y of a cube, and of the place it is turned to.
template <class Visit>
void forEachPermuted(const Extent& size, Index y, const Visit& visit) {
  // Rows a plane apart share their sets of the cache, which hold eight lines.
  constexpr Index kRows = 8;
  for (Index first = 0; first < size[2]; first += kRows) {
    const Index end = std::min(size[2], first + kRows);
    for (Index x = 0; x < size[0]; ++x) {
      for (Index z = first; z < end; ++z) visit(offsetOf(size, x, y, z), offsetOf(size, z, x, y));
    }
  }
}

}  // namespace

bool hasCyclicSymmetry(const CellModel& model) {
  const Extent& size = model.size;
  for (int axis = 1; axis < 3; ++axis) {
    if (size[axis] != size[0] || model.spacing[axis] != model.spacing[0]) return false;
  }
  if (!isPermuted(model.mean, model.mean)) return false;
  std::atomic symmetric = true;
#pragma omp parallel for
  for (Index y = 0; y < size[1]; ++y) {
    if (!symmetric) continue;
    std::pair<std::uint32_t, std::uint32_t> checked = {kEmpty, kEmpty};
    forEachPermuted(size, y, [&](Index from, Index to) {
      const std::pair laws = {model.laws[from], model.laws[to]};
      if (laws != checked && !isPermuted(model.moduli[laws.first], model.moduli[laws.second])) symmetric = false;
      checked = laws;
    });
  }
  return symmetric;
}

Volume savePermuted(const Volume& field, const std::string& path) {
  Volume turned = Volume::create(path, field.size(), VoxelType::float32, field.channels());
  const auto* const values = field.values<float>();
  auto* const written = turned.writable<float>();
#pragma omp parallel for
  for (Index y = 0; y < field.size()[1]; ++y) {
    if (field.channels() == 1) {
      forEachPermuted(field.size(), y, [&](Index from, Index to) { written[to] = values[from]; });
    } else {
      forEachPermuted(field.size(), y, [&](Index from, Index to) {
        for (int component = 0; component < 3; ++component)
          written[3 * to + permutedEntry(component)] = values[3 * from + component];
      });
    }
  }
  return turned;
}

}  // namespace tomomech
