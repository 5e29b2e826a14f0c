#pragma once
// Networks of conductances. Each holds four independent problems on the same nodes, one in each lane of a `Quad`.
// A node's `ground` ties it to zero. A lane with neither ground nor links is no unknown, and stays zero.
#include <cstdint>

#include "core/quads.h"

namespace tomomech {

using Node = std::uint32_t;
using NetworkPlace = std::array<std::uint16_t, 3>;

/// Some voxels of a grid, in the order of their offsets.
struct VoxelNodes {
  std::vector<NetworkPlace> places;
  /// Across the faces −x, +x, −y and so on. A missing one is the count of the nodes.
  std::vector<std::array<Node, 6>> neighbours;

  [[nodiscard]] Index count() const { return std::ssize(places); }
};

struct VoxelNetwork {
  explicit VoxelNetwork(const VoxelNodes& voxels)
      : nodes(voxels), ground(count()), links{Quads(count()), Quads(count()), Quads(count())} {}

  const VoxelNodes& nodes;
  Quads ground;
  /// For each axis, to the lower neighbour.
  std::array<Quads, 3> links;

  [[nodiscard]] Index count() const { return nodes.count(); }
  [[nodiscard]] const NetworkPlace& placeOf(Index node) const { return nodes.places[node]; }

  /// Calls `visit(other, conductance)`. A missing neighbour comes with none.
  template <class Visit>
  [[gnu::always_inline]] void forLinks(Index node, const Visit& visit) const {
    const auto& around = nodes.neighbours[node];
#pragma GCC unroll 3
    for (std::size_t axis = 0; axis < 3; ++axis) {
      visit(around[2 * axis], links[axis][node]);
      visit(around[2 * axis + 1], links[axis][around[2 * axis + 1]]);
    }
  }
};

/// Its nodes may have any number of links, and several may share a place.
struct SparseNetwork {
  std::vector<NetworkPlace> places;
  std::vector<Quad> ground;
  std::vector<Index> starts{0};
  std::vector<Node> others;
  std::vector<Quad> links;

  [[nodiscard]] Index count() const { return std::ssize(places); }
  [[nodiscard]] const NetworkPlace& placeOf(Index node) const { return places[node]; }

  template <class Visit>
  [[gnu::always_inline]] void forLinks(Index node, const Visit& visit) const {
    for (Index link = starts[node]; link < starts[node + 1]; ++link) visit(others[link], links[link]);
  }
};

/// What flows out of a node. It sums differences, which keeps the digits of a field with a large mean.
template <class Network>
[[gnu::always_inline]] inline Quad outflowAt(const Network& network, const Quads& values, Index node) {
  const Quad own = values[node];
  Quad sum = network.ground[node] * own;
  network.forLinks(node, [&](Node other, const Quad& link) { sum += link * (own - values[other]); });
  return sum;
}

}  // namespace tomomech
