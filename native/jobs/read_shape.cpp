#include "jobs/read_shape.h"

#include "image/masks/connected_sets.h"
#include "image/masks/shapes.h"

namespace tomomech {
namespace {

Point readPoint(const Json& point) {
  return {point.at(0).get<double>(), point.at(1).get<double>(), point.at(2).get<double>()};
}

BitVolume readPlacedShape(const Json& shape, const Extent& size) {
  ShapeFrame frame{size, {}, readPoint(shape.at("shift"))};
  for (int row = 0; row < 3; ++row) frame.matrix.row(row) = readPoint(shape.at("matrix").at(row));
  const std::string kind = shape.at("kind");
  if (kind == "box") return boxVoxels(frame, readPoint(shape.at("from")), readPoint(shape.at("to")));
  if (kind == "cylinder")
    return cylinderVoxels(frame, readPoint(shape.at("from")), readPoint(shape.at("to")), shape.at("radius"));
  if (kind == "contours") {
    std::vector<Contour> contours;
    for (const Json& contour : shape.at("contours")) contours.push_back({contour.at("at"), contour.at("corners")});
    return loftedVoxels(frame, shape.at("axis"), contours);
  }
  std::vector<Point> points;
  for (const Json& point : shape.at("points")) points.push_back(readPoint(point));
  std::optional<FlatBrush> flat;
  if (shape.contains("flat")) flat = {shape.at("flat").at("axis"), shape.at("flat").at("thickness")};
  return strokeVoxels(frame, points, shape.at("radius"), flat);
}

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion): regions are made of regions.
BitVolume readShape(const Json& shape, const Extent& size, const Volume* classes) {
  const std::string kind = shape.at("kind");
  if (kind == "stored") return readOutline(shape, size).bits();
  if (kind == "piece" || kind == "classes") {
    if (classes == nullptr) throw std::invalid_argument("this shape needs classes");
    return kind == "piece" ? pieceVoxels(*classes, shape.at("voxel"))
                           : BitVolume::ofClasses(*classes, shape.at("wanted"));
  }
  if (kind == "not") return ~readShape(shape.at("of"), size, classes);
  if (kind == "grown") return readShape(shape.at("of"), size, classes).grown(1, BitVolume::Reach::cube);
  if (kind == "body") return withoutSpecks(readShape(shape.at("of"), size, classes));
  if (kind != "any" && kind != "all") return readPlacedShape(shape, size);
  BitVolume bits = kind == "any" ? BitVolume(size) : ~BitVolume(size);
  for (const Json& part : shape.at("of"))
    kind == "any" ? bits |= readShape(part, size, classes) : bits &= readShape(part, size, classes);
  return bits;
}

}  // namespace tomomech
