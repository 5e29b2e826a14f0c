#include "image/morphology/voxel_tree.h"

#include <algorithm>
#include <bit>
#include <span>

namespace tomomech {

VoxelTree::VoxelTree(std::vector<Item> items, const Spacing& spacing)
    : items_(std::move(items)), spacing_(spacing), nodes_(2 * std::bit_ceil(items_.size() / kLeafItems + 1)) {
  std::vector<Branch> waiting;
  if (!items_.empty()) waiting.push_back({1, 0, items_.size()});
  while (!waiting.empty()) {
    const Branch branch = waiting.back();
    waiting.pop_back();
    const std::span own = std::span(items_).subspan(branch.first, branch.end - branch.first);
    Node node{own[0].voxel, own[0].voxel, own[0].owner};
    for (const Item& item : own) {
      for (int axis = 0; axis < 3; ++axis) {
        node.low[axis] = std::min(node.low[axis], item.voxel[axis]);
        node.high[axis] = std::max(node.high[axis], item.voxel[axis]);
      }
      if (item.owner != node.owner) node.owner = kManyOwners;
    }
    nodes_[branch.node] = node;
    if (own.size() <= kLeafItems) continue;
    Spacing sides{};
    for (int axis = 0; axis < 3; ++axis) sides[axis] = (node.high[axis] - node.low[axis]) * spacing_[axis];
    const auto longest = std::max_element(sides.begin(), sides.end()) - sides.begin();
    const auto halves = branch.halves();
    std::nth_element(own.begin(), own.begin() + static_cast<Index>(halves[0].end - branch.first), own.end(),
                     [=](const Item& left, const Item& right) { return left.voxel[longest] < right.voxel[longest]; });
    waiting.insert(waiting.end(), halves.begin(), halves.end());
  }
}

double VoxelTree::squaredTo(const Item& from, const Node& box) const {
  if (box.owner == from.owner) return std::numeric_limits<double>::infinity();
  double squared = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double apart =
        std::max({0, box.low[axis] - from.voxel[axis], from.voxel[axis] - box.high[axis]}) * spacing_[axis];
    squared += apart * apart;
  }
  return squared;
}

void VoxelTree::search(const Item& from, Nearest& nearest) const {
  const auto extentOf = [](const Item& item) { return Extent{item.voxel[0], item.voxel[1], item.voxel[2]}; };
  // One branch waits for each level of the tree.
  std::array<Branch, 64> waiting;  // NOLINT(cppcoreguidelines-pro-type-member-init): each is set before it is read.
  waiting[0] = {1, 0, items_.size()};
  for (std::size_t count = items_.empty() ? 0 : 1; count > 0;) {
    const Branch branch = waiting[--count];
    if (squaredTo(from, nodes_[branch.node]) >= nearest.squared) continue;
    if (branch.end - branch.first > kLeafItems) {
      const auto halves = branch.halves();
      const int nearer = squaredTo(from, nodes_[halves[0].node]) < squaredTo(from, nodes_[halves[1].node]) ? 0 : 1;
      waiting[count++] = halves[1 - nearer];
      waiting[count++] = halves[nearer];
      continue;
    }
    for (const Item& item : std::span(items_).subspan(branch.first, branch.end - branch.first)) {
      const double squared = squaredTo(from, {item.voxel, item.voxel, item.owner});
      if (squared < nearest.squared) nearest = {squared, extentOf(from), extentOf(item)};
    }
  }
}

}  // namespace tomomech
