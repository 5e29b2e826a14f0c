#include "physics/part/cell_conditions.h"

#include "core/dense.h"
#include "core/errors.h"

namespace tomomech {

CellConditions::CellConditions(const Boxels& boxels, const PartConditions& conditions)
    : boxels_(boxels), conditions_(conditions), edges_(boxels.cellSpacing().data()) {
  for (int fixture = 0; fixture < std::ssize(conditions.fixtures); ++fixture) {
    for (const Extent& node : conditions.fixtures[fixture].nodes()) {
      const auto nearest = [&](int axis) { return std::lround(inCells(node, axis)); };
      const Grip grip{{nearest(0), nearest(1), nearest(2)}, fixture};
      if (grips_.empty() || grips_.back().fixture != fixture || grips_.back().place != grip.place)
        grips_.push_back(grip);
    }
  }
  std::ranges::stable_sort(grips_, comesBefore, &Grip::place);
  const auto isSame = [](const Grip& left, const Grip& right) {
    return left.place == right.place && left.fixture == right.fixture;
  };
  grips_.erase(std::unique(grips_.begin(), grips_.end(), isSame), grips_.end());
}

void CellConditions::forEachHeldNode(const std::function<void(std::span<const Grip>)>& visit) const {
  for (auto first = grips_.begin(); first != grips_.end();) {
    const auto end = std::find_if(first, grips_.end(), [&](const Grip& grip) { return grip.place != first->place; });
    visit({first, end});
    first = end;
  }
}

CellConditions::Support CellConditions::supportOf(std::span<const Grip> grips) const {
  const Eigen::Vector3d position = positionOf(grips[0].place);
  Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
  Eigen::Vector3d wanted = Eigen::Vector3d::Zero();
  for (const Grip& grip : grips) {
    sum += conditions_.fixtures[grip.fixture].heldAt(position);
    wanted += conditions_.fixtures[grip.fixture].displacement();
  }
  if (grips.size() > 1 && !wanted.isZero(0)) wanted = solveSymmetric(sum + 1e-12 * Eigen::Matrix3d::Identity(), wanted);
  const auto isMissed = [&](const Grip& grip) {
    const Fixture& fixture = conditions_.fixtures[grip.fixture];
    const double missed = (fixture.heldAt(position) * wanted - fixture.displacement()).norm();
    return missed > 1e-6 * (wanted.norm() + fixture.displacement().norm());
  };
  return {heldDirections(sum), wanted, std::ranges::any_of(grips, isMissed)};
}

void CellConditions::spread(const SurfaceLoad& load,
                            const std::function<void(const Extent&, const Eigen::Vector3d&, double)>& visit) const {
  for (const SurfaceNode& loaded : load.nodes()) {
    const Eigen::Vector3d force = load.forceOn(conditions_.surface.positionOf(loaded.place), loaded.area);
    for (unsigned corner = 0; corner < 8; ++corner) {
      Extent place{};
      double share = 1;
      for (int axis = 0; axis < 3; ++axis) {
        const double exact = inCells(loaded.place, axis);
        place[axis] = static_cast<Index>(exact) + (corner >> axis & 1U);
        share *= 1 - std::abs(exact - static_cast<double>(place[axis]));
      }
      if (share > 0) visit(place, share * force, share * loaded.area.norm());
    }
  }
}

Eigen::Vector3d CellConditions::weightOn(const Extent& node) const {
  thread_local Mixture mixture;
  const auto [x, y, z] = node;
  Eigen::Vector3d weight = Eigen::Vector3d::Zero();
  clipped({{x - 1, y - 1, z - 1}, {x + 1, y + 1, z + 1}}, boxels_.cells()).forEach([&](const Extent& cell) {
    boxels_.describe(cell, mixture);
    for (const Share& share : mixture.shares) weight += share.fraction * conditions_.weights[share.material];
  });
  return weight * (edges_.prod() / 8);
}

NodalConditions CellConditions::onNodes() const {
  NodalConditions nodal;
  const double edge = edges_.minCoeff();
  forEachHeldNode([&](std::span<const Grip> grips) {
    const auto [directions, displacement, isInConflict] = supportOf(grips);
    if (isInConflict) throw InputError("Two fixtures move the same solid in different ways. Keep their regions apart.");
    nodal.held.push_back({grips[0].place, directions, displacement / edge});
  });
  const auto add = [&](const Extent& node, const Eigen::Vector3d& force, double /*area*/) {
    if (!force.isZero(0)) nodal.loads.push_back({node, force * (edge / edges_.prod())});
  };
  for (const SurfaceLoad& load : conditions_.loads) spread(load, add);
  if (conditions_.weights.empty()) return nodal;
  const auto [x, y, z] = boxels_.cells();
  Window{{0, 0, 0}, {x + 1, y + 1, z + 1}}.forEach([&](const Extent& node) { add(node, weightOn(node), 0); });
  return nodal;
}

}  // namespace tomomech
