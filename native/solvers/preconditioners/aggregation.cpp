#include "solvers/preconditioners/aggregation.h"

namespace tomomech {
namespace {

constexpr float kJacobiDamping = 0.8F;
/// Constant values on the aggregates make a smooth field twice too stiff. Under 2, the cycle stays positive.
constexpr float kOvercorrection = 1.7F;

NetworkPlace blockOf(const NetworkPlace& place) {
  const auto half = [&](int axis) { return static_cast<std::uint16_t>(place[axis] / 2); };
  return {half(0), half(1), half(2)};
}

struct Aggregates {
  std::vector<Node> ofNode;
  /// The nodes of aggregate a are `members[starts[a]]` and on.
  std::vector<Node> starts, members;
};

template <class Network>
Aggregates aggregate(const Network& network) {
  const auto count = static_cast<Node>(network.count());
  std::vector<Node> parents(count);
  std::iota(parents.begin(), parents.end(), Node{0});
  const auto rootOf = [&](Node node) {
    while (parents[node] != node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (Node node = 0; node < count; ++node) {
    network.forLinks(node, [&, block = blockOf(network.placeOf(node))](Node other, const Quad& /*link*/) {
      if (other >= node || blockOf(network.placeOf(other)) != block) return;
      const std::array roots = {rootOf(node), rootOf(other)};
      parents[std::ranges::max(roots)] = std::ranges::min(roots);
    });
  }
  Aggregates found{std::vector<Node>(count), {0}, std::vector<Node>(count)};
  for (Node node = 0; node < count; ++node) {
    const Node root = rootOf(node);
    if (root == node) found.starts.push_back(0);
    found.ofNode[node] = root == node ? static_cast<Node>(found.starts.size() - 2) : found.ofNode[root];
    ++found.starts[found.ofNode[node] + 1];
  }
  std::partial_sum(found.starts.begin(), found.starts.end(), found.starts.begin());
  std::vector<Node> next = found.starts;
  for (Node node = 0; node < count; ++node) found.members[next[found.ofNode[node]]++] = node;
  return found;
}

/// The Galerkin product: grounds add up, and so do the links between two aggregates.
template <class Network>
SparseNetwork coarserNetwork(const Network& network, const Aggregates& aggregates) {
  SparseNetwork coarse;
  for (Node own = 0; own + 1 < aggregates.starts.size(); ++own) {
    const auto addLink = [&](Node other, const Quad& link) {
      if (other == network.count() || aggregates.ofNode[other] == own) return;
      const Node target = aggregates.ofNode[other];
      const Index at =
          std::find(coarse.others.begin() + coarse.starts.back(), coarse.others.end(), target) - coarse.others.begin();
      if (at == std::ssize(coarse.others)) {
        coarse.others.push_back(target);
        coarse.links.push_back(Quad{});
      }
      coarse.links[at] += link;
    };
    Quad ground{};
    for (Node member = aggregates.starts[own]; member < aggregates.starts[own + 1]; ++member) {
      ground += network.ground[aggregates.members[member]];
      network.forLinks(aggregates.members[member], addLink);
    }
    coarse.places.push_back(blockOf(network.placeOf(aggregates.members[aggregates.starts[own]])));
    coarse.ground.push_back(ground);
    coarse.starts.push_back(std::ssize(coarse.others));
  }
  coarse.links.shrink_to_fit();
  return coarse;
}

/// A network with the one below it.
template <class Network>
class AggregationLevel {
 public:
  // NOLINTNEXTLINE(misc-no-recursion): each level builds the next, which has a fraction of its nodes.
  explicit AggregationLevel(const Network& network)
      : network_(network), compliance_(network.count()), smoothed_(network.count()) {
    const double links = totalOverNodes(network.count(), [&](Index node) {
      Quad linked{};
      network.forLinks(node, [&](Node /*other*/, const Quad& link) { linked += link; });
      const Quad diagonal = network.ground[node] + linked;
      compliance_[node] = diagonal > 0 ? (linked > 0 ? Quad{} + kJacobiDamping : Quad{} + 1) / diagonal : Quad{};
      return linked;
    });
    if (links == 0) return;
    aggregates_ = aggregate(network);
    below_ = std::make_unique<Below>(coarserNetwork(network, aggregates_));
  }

  /// Overwrites `values`, and returns their product with the load.
  double cycle(const Quads& load, Quads& values) {  // NOLINT(misc-no-recursion): once for each level.
    forNodes(load.count(), [&](Index node) { smoothed_[node] = compliance_[node] * load[node]; });
    if (below_) correct(load);
    return totalOverNodes(load.count(), [&](Index node) {
      values[node] = smoothed_[node] + compliance_[node] * (load[node] - outflowAt(network_, smoothed_, node));
      return values[node] * load[node];
    });
  }

 private:
  struct Below;

  void correct(const Quads& load) {  // NOLINT(misc-no-recursion): as above.
    Below& below = *below_;
    forNodes(below.load.count(), [&](Index own) {
      Quad sum{};
      for (Node member = aggregates_.starts[own]; member < aggregates_.starts[own + 1]; ++member)
        sum += load[aggregates_.members[member]] - outflowAt(network_, smoothed_, aggregates_.members[member]);
      below.load[own] = sum;
    });
    below.level.cycle(below.load, below.values);
    // A second visit must not cost more than this level does, as it would along a single channel.
    if (5 * below.load.count() < 2 * load.count()) {
      forNodes(below.load.count(), [&](Index own) { below.load[own] -= outflowAt(below.network, below.values, own); });
      below.level.cycle(below.load, below.more);
      addForces(below.values, 1, below.more);
      factor_ = kOvercorrection;
    }
    forNodes(load.count(), [&](Index node) {
      smoothed_[node] += compliance_[node] > 0 ? factor_ * below.values[aggregates_.ofNode[node]] : Quad{};
    });
  }

  const Network& network_;
  Quads compliance_, smoothed_;
  Aggregates aggregates_;
  std::unique_ptr<Below> below_;
  float factor_ = 1;
};

template <class Network>
struct AggregationLevel<Network>::Below {
  explicit Below(SparseNetwork coarse)  // NOLINT(misc-no-recursion): once for each level.
      : network(std::move(coarse)),
        level(network),
        load(network.count()),
        values(network.count()),
        more(network.count()) {}

  SparseNetwork network;
  AggregationLevel<SparseNetwork> level;
  Quads load, values, more;
};

class AggregationMultigrid final : public Preconditioner<Quads> {
 public:
  explicit AggregationMultigrid(const VoxelNetwork& network) : finest_(network) {}
  double precondition(const Quads& forces, Quads& correction) override { return finest_.cycle(forces, correction); }

 private:
  AggregationLevel<VoxelNetwork> finest_;
};

}  // namespace

std::unique_ptr<Preconditioner<Quads>> aggregationMultigrid(const VoxelNetwork& network) {
  return std::make_unique<AggregationMultigrid>(network);
}

}  // namespace tomomech
