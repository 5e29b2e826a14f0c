#include "physics/fracture/bands.h"

#include <cmath>

#include "core/window.h"

namespace tomomech {
namespace {

Index offsetAt(const PlainCells& cells, const Extent& cell) { return offsetOf(cells.size, cell[0], cell[1], cell[2]); }

/// Of the cell below the face, and of the one above.
std::array<int, 2> materialsAt(const PlainCells& cells, Extent cell, int axis) {
  const int below = cells.materials[offsetAt(cells, cell)];
  cell[axis] = std::min(cell[axis] + 1, cells.size[axis] - 1);
  return {below, cells.materials[offsetAt(cells, cell)]};
}

std::vector<Bands::Face> findFaces(const PlainCells& cells, const std::vector<std::vector<bool>>& members) {
  std::vector<Bands::Face> faces;
  Window{{0, 0, 0}, cells.size}.forEach([&](const Extent& cell) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto sides = materialsAt(cells, cell, axis);
      if (sides[0] == sides[1]) continue;
      const auto kind =
          std::find_if(members.begin(), members.end(), [&](const auto& has) { return has[sides[0]] && has[sides[1]]; });
      if (kind != members.end()) faces.push_back({cell, axis, static_cast<int>(kind - members.begin())});
    }
  });
  return faces;
}

/// Calls `visit(offset, squared distance)` for the solid cells whose centres lie within a radius of the face's.
template <class Visit>
void forCellsNear(const PlainCells& cells, const Bands::Face& face, double radius, const Visit& visit) {
  Extent reach{};
  for (int axis = 0; axis < 3; ++axis) reach[axis] = std::lround(radius / cells.spacing[axis]);
  around(face.cell, reach, cells.size).forEach([&](const Extent& cell) {
    double square = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double step =
          (static_cast<double>(cell[axis] - face.cell[axis]) - (axis == face.axis ? 0.5 : 0)) * cells.spacing[axis];
      square += step * step;
    }
    if (square < radius * radius && cells.materials[offsetAt(cells, cell)] != 0) visit(offsetAt(cells, cell), square);
  });
}

std::array<int, 2> pairAt(const PlainCells& cells, const Bands::Face& face) {
  const auto [below, above] = materialsAt(cells, face.cell, face.axis);
  return {std::min(below, above), std::max(below, above)};
}

/// A cell's normal is the weighted sum of the faces around it that part the same two materials as its nearest.
void addNormals(const PlainCells& cells, const std::vector<const Bands::Face*>& nearest, double radius, Bands& bands) {
  std::vector<std::array<int, 2>> pairs(cells.count());
  for (Index cell = 0; cell < cells.count(); ++cell) {
    if (nearest[cell] != nullptr) pairs[cell] = pairAt(cells, *nearest[cell]);
  }
  for (const Bands::Face& face : bands.faces) {
    const auto pair = pairAt(cells, face);
    const double area =
        (pair == materialsAt(cells, face.cell, face.axis) ? 1 : -1) * cells.shortestEdge() / cells.spacing[face.axis];
    forCellsNear(cells, face, radius, [&](Index cell, double square) {
      const double weight = 1 - square / (radius * radius);
      if (pairs[cell] == pair) bands.normals[cell][face.axis] += static_cast<float>(area * weight * weight);
    });
  }
  for (Index cell = 0; cell < cells.count(); ++cell) {
    if (nearest[cell] == nullptr) continue;
    auto& normal = bands.normals[cell];
    // In the middle of a particle the faces cancel.
    if (std::hypot(normal[0], normal[1], normal[2]) < 0.01F) normal[nearest[cell]->axis] = 1;
    const float length = std::hypot(normal[0], normal[1], normal[2]);
    for (float& part : normal) part /= length;
  }
}

}  // namespace

Bands findBands(const PlainCells& cells, const std::vector<std::vector<bool>>& members, double thickness) {
  Bands bands{findFaces(cells, members), std::vector<int>(cells.count(), -1),
              std::vector<std::array<float, 3>>(cells.count()), std::vector<double>(members.size())};
  std::vector<const Bands::Face*> nearest(cells.count());
  std::vector<double> squares(cells.count(), INFINITY);
  for (const Bands::Face& face : bands.faces) {
    forCellsNear(cells, face, thickness / 2, [&](Index cell, double square) {
      if (square >= squares[cell]) return;
      squares[cell] = square;
      nearest[cell] = &face;
      bands.kinds[cell] = face.kind;
    });
  }
  addNormals(cells, nearest, thickness / 2 + 3 * *std::max_element(cells.spacing.begin(), cells.spacing.end()), bands);

  // Areas are counted over the volume of a cell.
  std::vector<double> areas(members.size());
  for (const Bands::Face& face : bands.faces)
    areas[face.kind] += std::abs(bands.normals[offsetAt(cells, face.cell)][face.axis]) / cells.spacing[face.axis];
  for (const int kind : bands.kinds) {
    if (kind >= 0) bands.thicknesses[kind] += 1 / areas[kind];
  }
  return bands;
}

}  // namespace tomomech
