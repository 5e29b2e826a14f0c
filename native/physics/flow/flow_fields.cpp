#include "physics/flow/flow_fields.h"

#include <numbers>

#include "core/boxel_axis.h"

namespace tomomech {
namespace {

Volume blankField(const std::string& path, const Extent& size) {
  Volume field = Volume::create(path, size, VoxelType::float32);
  std::fill_n(field.writable<float>(), pointCount(size), NAN);
  return field;
}

template <class ValueAt>
void writeInPores(const PoreSpace& pores, const std::string& path, const ValueAt& valueAt) {
  Volume field = blankField(path, pores.box().size);
  forNodes(pores.count(), [&](Index node) {
    const auto [x, y, z] = pores.nodes().places[node];
    field.writable<float>()[offsetOf(field.size(), x, y, z)] = static_cast<float>(valueAt(node));
  });
}

/// A place within a cell, from 0 to 1 along each axis, and how it moves along one of them.
struct Drift {
  double place, rate, slope;

  /// Until it reaches the face that it moves to.
  [[nodiscard]] double timeLeft() const {
    const double way = (rate > 0 ? 1 : 0) - place;
    if (rate * (rate + slope * way) <= 0) return INFINITY;
    return slope == 0 ? way / rate : std::log1p(slope * way / rate) / slope;
  }
  [[nodiscard]] double placeAfter(double time) const {
    return std::clamp(place + rate * (slope == 0 ? time : std::expm1(slope * time) / slope), 0.0, 1.0);
  }
};

/// The cells of one streamline, from the inlet until it leaves the last layer.
std::vector<Index> traceStreamline(const PoreSpace& pores, const Quads& flow, Index node, Spacing place) {
  const FlowBox& box = pores.box();
  std::vector<Index> cells;
  // A line that rounding has led into an eddy would never end.
  for (Index left = 20 * std::ranges::max(box.size); left > 0 && node < pores.count(); --left) {
    cells.push_back(node);
    std::array<Drift, 3> drifts{};
    for (int axis = 0; axis < 3; ++axis) {
      const auto [lower, upper] = pores.faceVelocities(flow, node, axis);
      const double slope = (upper - lower) / box.spacing[axis];
      drifts[axis] = {place[axis], lower / box.spacing[axis] + slope * place[axis], slope};
    }
    const auto exit = static_cast<int>(std::ranges::min_element(drifts, {}, &Drift::timeLeft) - drifts.begin());
    const double time = drifts[exit].timeLeft();
    const int side = drifts[exit].rate > 0 ? 1 : 0;
    if (std::isinf(time) || (exit == box.axis && pores.nodes().places[node][exit] == side * (box.size[exit] - 1)))
      break;
    for (int axis = 0; axis < 3; ++axis) place[axis] = axis == exit ? 1 - side : drifts[axis].placeAfter(time);
    node = pores.neighbour(node, exit, side);
  }
  return cells;
}

/// Cells of the first layer, each as often as its share of the inflow asks for.
std::vector<Index> inletsOf(const PoreSpace& pores, const Quads& flow, Index lines) {
  const int axis = pores.box().axis;
  std::vector<Index> nodes;
  std::vector<double> inflows;
  for (Index node = 0; node < pores.count(); ++node) {
    if (pores.nodes().places[node][axis] != 0) continue;
    nodes.push_back(node);
    inflows.push_back(std::max(0.0F, pores.faceVelocities(flow, node, axis)[0]));
  }
  std::partial_sum(inflows.begin(), inflows.end(), inflows.begin());
  std::vector<Index> inlets;
  for (Index line = 0; line < lines; ++line) {
    const double share = (static_cast<double>(line) + 0.5) / static_cast<double>(lines);
    inlets.push_back(nodes[std::ranges::lower_bound(inflows, share * inflows.back()) - inflows.begin()]);
  }
  return inlets;
}

}  // namespace

FastestFlow findFastest(const PoreSpace& pores, const StokesFlow& flow) {
  FastestFlow fastest;
  for (Index node = 0; node < pores.count(); ++node) {
    const auto [x, y, z] = pores.nodes().places[node];
    const double speed = pores.speedAt(flow.values, node) / flow.meanVelocity[pores.box().axis];
    if (speed > fastest.speed) fastest = {{x, y, z}, speed};
  }
  return fastest;
}

void writeSpeeds(const PoreSpace& pores, const StokesFlow& flow, const std::string& path) {
  writeInPores(pores, path,
               [&](Index node) { return pores.speedAt(flow.values, node) / flow.meanVelocity[pores.box().axis]; });
}

void writePressures(const PoreSpace& pores, const StokesFlow& flow, const std::string& path) {
  const FlowBox& box = pores.box();
  writeInPores(pores, path, [&](Index node) {
    const double layer = pores.nodes().places[node][box.axis] + (box.wraps(box.axis) ? 0.5 : 0);
    return 1 + (flow.values[node][kPressureLane] / box.spacing[box.axis] - layer) / static_cast<double>(box.layers());
  });
}

void writeStreamlines(const PoreSpace& pores, const StokesFlow& flow, const Extent& cells, const std::string& path) {
  const FlowBox& box = pores.box();
  Volume field = blankField(path, cells);
  // More would hide each other.
  const Index lines = std::clamp<Index>(pointCount(cells) / cells[box.axis] / 100, 12, 120);
  double turn = 0;
  for (const Index inlet : inletsOf(pores, flow.values, lines)) {
    turn += std::numbers::phi;
    Spacing start = {std::fmod(turn, 1), std::fmod(turn * std::numbers::sqrt2, 1),
                     std::fmod(turn * std::numbers::sqrt3, 1)};
    start[box.axis] = 0;
    for (const Index node : traceStreamline(pores, flow.values, inlet, start)) {
      const auto cell = [&](int axis) {
        return BoxelAxis{box.size[axis], cells[axis]}.cellOf(pores.nodes().places[node][axis]);
      };
      float& value = field.writable<float>()[offsetOf(cells, cell(0), cell(1), cell(2))];
      value = std::fmax(value, pores.speedAt(flow.values, node) / static_cast<float>(flow.meanVelocity[box.axis]));
    }
  }
}

}  // namespace tomomech
