#pragma once
#include "geometry/designs/solid.h"
#include "jobs/jobs.h"

namespace tomomech {

inline Point readPoint(const Json& point) {
  return {point.at(0).get<double>(), point.at(1).get<double>(), point.at(2).get<double>()};
}

inline Json describePoint(const Point& point) { return {point[0], point[1], point[2]}; }

inline Bounds readBounds(const Json& bounds) { return {readPoint(bounds.at("low")), readPoint(bounds.at("high"))}; }

inline Frame readFrame(const Json& frame) {
  return {frame.at("size"), readPoint(frame.at("spacing")), readPoint(frame.at("origin"))};
}

inline Pose readPose(const Json& json) {
  Pose pose;
  for (int row = 0; row < 3; ++row) pose.rotation.row(row) = readPoint(json.at("rotation").at(row));
  pose.translation = readPoint(json.at("translation"));
  return pose;
}

inline Struts readStruts(const Json& list) {
  std::vector<Strut> struts;
  for (const Json& strut : list) {
    struts.push_back({readPoint(strut.at("start")), readPoint(strut.at("end")), strut.at("radius")});
  }
  return Struts(std::move(struts));
}

inline Solid readSolid(const Json& json) {
  Solid solid{readStruts(json.at("struts")), readStruts(json.value("cavities", Json::array())), {}, {}, {}};
  if (json.contains("sheet")) {
    const Json& sheet = json.at("sheet");
    solid.sheet = {readChoice<SheetKind>(sheet.at("kind"), {"gyroid", "schwarz"}), sheet.at("cellSize"),
                   sheet.at("thickness")};
    if (sheet.contains("bounds")) solid.sheetBounds = readBounds(sheet.at("bounds"));
  }
  if (json.contains("facets")) solid.mesh.emplace(Volume::open(json.at("facets")));
  return solid;
}

}  // namespace tomomech
