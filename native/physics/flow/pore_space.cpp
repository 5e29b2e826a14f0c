#include "physics/flow/pore_space.h"

#include <limits>

#include "core/errors.h"

namespace tomomech {
namespace {

std::vector<NetworkPlace> placesOf(const BitVolume& paths) {
  const Extent& size = paths.size();
  if (paths.count() >= std::numeric_limits<Node>::max() || std::ranges::max(size) > 65'535)
    throw InputError("A flow can have 4 billion voxels of pores, and 65,535 voxels a side. Crop or bin the scan.");
  std::vector<NetworkPlace> places;
  places.reserve(paths.count());
  for (Index row = 0; row < paths.rows(); ++row) {
    paths.forRow(row, [&](Index x) {
      places.push_back({static_cast<std::uint16_t>(x), static_cast<std::uint16_t>(row % size[1]),
                        static_cast<std::uint16_t>(row / size[1])});
    });
  }
  return places;
}

}  // namespace

PoreSpace::PoreSpace(const BitVolume& paths, const FlowBox& box) : box_(box), nodes_{placesOf(paths), {}} {
  const auto none = static_cast<Node>(count());
  const auto offsetAt = [&](const auto& place) { return offsetOf(box.size, place[0], place[1], place[2]); };
  std::vector<Node> nodeAt(pointCount(box.size), none);
  forNodes(count(), [&](Index node) { nodeAt[offsetAt(nodes_.places[node])] = static_cast<Node>(node); });
  nodes_.neighbours.resize(count());
  unknowns_.resize(count() + 1);
  forNodes(count(), [&](Index node) {
    const NetworkPlace& place = nodes_.places[node];
    unsigned unknowns = box.isEnd(place) ? 0 : 1U << kPressureLane;
    for (int side = 0; side < 6; ++side) {
      const int axis = side / 2;
      Extent other = {place[0], place[1], place[2]};
      other[axis] += side % 2 == 0 ? -1 : 1;
      const bool isBeyond = other[axis] < 0 || other[axis] == box.size[axis];
      other[axis] = (other[axis] + box.size[axis]) % box.size[axis];
      const Node found = isBeyond && !box.wraps(axis) ? none : nodeAt[offsetAt(other)];
      nodes_.neighbours[node][side] = found;
      if (side % 2 == 0 && found != none && (axis == box.axis || !box.isEnd(place))) unknowns |= 1U << axis;
    }
    unknowns_[node] = static_cast<std::uint8_t>(unknowns);
  });
}

std::array<float, 2> PoreSpace::faceVelocities(const Quads& flow, Index node, int axis) const {
  const std::array<float, 2> faces = {flow[node][axis], flow[neighbour(node, axis, 1)][axis]};
  if (axis != box_.axis || !box_.isEnd(nodes_.places[node])) return faces;
  // The flow beyond an end is the mirror image of that before it.
  return {faces[0] + faces[1], faces[0] + faces[1]};
}

float PoreSpace::speedAt(const Quads& flow, Index node) const {
  float squares = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [lower, upper] = faceVelocities(flow, node, axis);
    squares += (lower + upper) * (lower + upper);
  }
  return std::sqrt(squares) / 2;
}

}  // namespace tomomech
