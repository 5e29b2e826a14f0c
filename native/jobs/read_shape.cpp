#include "jobs/read_shape.h"

#include "image/masks/connected_sets.h"
#include "image/masks/shapes.h"
#include "jobs/read_design.h"

namespace tomomech {
namespace {

BitVolume readPrimitive(const protocol::VoxelSetPrimitive& shape, const Extent& size) {
  const ShapeFrame frame{size, readRows(shape.matrix), readPoint(shape.shift)};
  return std::visit(
      Overloaded{
          [&](const protocol::PrimitiveBox& box) { return boxVoxels(frame, readPoint(box.from), readPoint(box.to)); },
          [&](const protocol::PrimitiveCylinder& cylinder) {
            return cylinderVoxels(frame, readPoint(cylinder.from), readPoint(cylinder.to), cylinder.radius);
          },
          [&](const protocol::PrimitiveContours& drawn) {
            std::vector<Contour> contours;
            for (const auto& contour : drawn.contours) contours.push_back({contour.at, contour.corners});
            return loftedVoxels(frame, drawn.axis, contours);
          },
          [&](const protocol::PrimitiveStroke& stroke) {
            std::vector<Point> points;
            for (const Spacing& point : stroke.points) points.push_back(readPoint(point));
            std::optional<FlatBrush> flat;
            if (stroke.flat) flat = {stroke.flat->axis, stroke.flat->thickness};
            return strokeVoxels(frame, points, stroke.radius, flat);
          }},
      shape.form);
}

const Volume& neededClasses(const Volume* classes) {
  if (classes == nullptr) throw std::invalid_argument("this shape needs classes");
  return *classes;
}

}  // namespace

// NOLINTBEGIN(misc-no-recursion): regions are made of regions.
BitVolume readShape(const protocol::VoxelSet& shape, const Extent& size, const Volume* classes) {
  return std::visit(
      Overloaded{[&](const protocol::VoxelSetPrimitive& primitive) { return readPrimitive(primitive, size); },
                 [&](const protocol::VoxelSetStored& stored) { return RunLengthMask(size, stored.outline).bits(); },
                 [&](const protocol::VoxelSetPiece& piece) { return pieceVoxels(neededClasses(classes), piece.voxel); },
                 [&](const protocol::VoxelSetClasses& set) {
                   return BitVolume::ofClasses(neededClasses(classes), set.wanted);
                 },
                 [&](const protocol::VoxelSetNot& derived) {
                   BitVolume bits = readShape(*derived.of, size, classes);
                   if (derived.kind == protocol::VoxelSetNotKind::not_) return ~std::move(bits);
                   return derived.kind == protocol::VoxelSetNotKind::body ? withoutSpecks(bits)
                                                                          : bits.grown(1, BitVolume::Reach::cube);
                 },
                 [&](const protocol::VoxelSetAny& joined) {
                   const bool isUnion = joined.kind == protocol::VoxelSetAnyKind::any;
                   BitVolume bits = isUnion ? BitVolume(size) : ~BitVolume(size);
                   for (const protocol::VoxelSet& part : joined.of)
                     isUnion ? bits |= readShape(part, size, classes) : bits &= readShape(part, size, classes);
                   return bits;
                 }},
      shape.form);
}
// NOLINTEND(misc-no-recursion)

}  // namespace tomomech
