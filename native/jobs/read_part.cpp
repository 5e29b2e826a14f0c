#include "jobs/read_part.h"

#include "jobs/read_design.h"
#include "jobs/read_shape.h"
#include "physics/part/cell_conditions.h"

namespace tomomech {

BitVolume readNodes(const protocol::NodeSet& nodes, const Extent& size) {
  if (!nodes.classes) return readShape(nodes.shape, {size[0] + 1, size[1] + 1, size[2] + 1}, nullptr);
  const Volume classes = Volume::open(*nodes.classes);
  return cornersOf(readShape(nodes.shape, size, &classes));
}

namespace {

BoreAxis readBore(const protocol::Bore& bore) {
  return {readPoint(bore.point), readPoint(bore.direction).normalized()};
}

Fixture readFixture(const protocol::PartFixture& fixture, const PartSurface& part) {
  const BitVolume region = readNodes(fixture.nodes, part.size());
  return std::visit(
      Overloaded{
          [&](const protocol::PartFixtureMoving& own) {
            return Fixture::moving(part, region, {own.x, own.y, own.z});
          },
          [&](const protocol::PartFixtureSliding& own) {
            return Fixture::sliding(part, region, own.normal ? std::optional(readPoint(*own.normal)) : std::nullopt);
          },
          [&](const protocol::PartFixturePinned& own) { return Fixture::pinned(part, region, readBore(own.bore)); }},
      fixture.form);
}

}  // namespace

SurfaceLoad readSurfaceLoad(const protocol::PartLoad& load, const PartSurface& part) {
  const BitVolume region = readNodes(load.nodes, part.size());
  return std::visit(
      Overloaded{
          [&](const protocol::PartLoadForce& own) {
            const bool isForce = own.kind == protocol::PartLoadForceKind::force;
            return (isForce ? SurfaceLoad::force : SurfaceLoad::torque)(part, region, readPoint(own.total));
          },
          [&](const protocol::PartLoadPressure& own) { return SurfaceLoad::pressure(part, region, own.pressure); },
          [&](const protocol::PartLoadBearing& own) {
            return SurfaceLoad::bearing(part, region, readPoint(own.total), readBore(own.bore));
          }},
      load.form);
}

PartConditions readConditions(const protocol::PartCase& given, const Volume& materials, const Spacing& spacing) {
  PartConditions conditions{PartSurface(materials, spacing), {}, {}, {}};
  for (const auto& fixture : given.fixtures) conditions.fixtures.push_back(readFixture(fixture, conditions.surface));
  for (const auto& load : given.loads) conditions.loads.push_back(readSurfaceLoad(load, conditions.surface));
  if (!given.weights) return conditions;
  conditions.weights.emplace_back(Eigen::Vector3d::Zero());
  for (const Spacing& weight : *given.weights) conditions.weights.push_back(readPoint(weight));
  return conditions;
}

LoadedPart::LoadedPart(const protocol::PartOnCells& part, const Extent& cells) {
  const Volume materials = Volume::open(part.volume);
  const Boxels boxels(materials, part.spacing, averagedOn(cells));
  const PartConditions given = readConditions(part.conditions, materials, part.spacing);
  const CellConditions onCells(boxels, given);
  conditions_ = onCells.onNodes();
  volume_ = onCells.edges().prod() * static_cast<double>(pointCount(cells));
  const double newtons = onCells.edges().prod() / onCells.edges().minCoeff();
  Eigen::Vector3d resultant = Eigen::Vector3d::Zero();
  for (const auto& [node, force] : conditions_.loads) {
    resultant += newtons * force;
    works_.spread += newtons * force.norm();
  }
  works_.resultant = resultant.norm();
}

void LoadedPart::setScale(Scale scale, const Mounting::Works& works) {
  scale_ = std::move(scale);
  works_.moved = volume_ * works.own[0];
  works_.loaded = volume_ * works.own[1];
  works_.coupling = volume_ * works.coupling;
}

std::vector<PathSegment> LoadedPart::toAmplitudes(std::vector<PathSegment> path) const {
  for (PathSegment& segment : path) segment.end = scale_(segment.end, false);
  return path;
}

}  // namespace tomomech
