#pragma once
#include <vector>

#include "geometry/designs/frame.h"

namespace tomomech {

/// A hierarchy of bounding boxes over numbered items.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(const std::vector<Bounds>& boxes);

  /// Calls `visit(item)` on each item whose box has a `rank(box)` of at most `limit`, lower ranks first. `visit` may
  /// lower the limit. No box may rank lower than one that contains it.
  template <class Rank, class Visit>
  void search(const Rank& rank, const double& limit, const Visit& visit) const {
    if (nodes_.empty()) return;
    struct Entry {
      double rank;
      int node;
    };
    std::array<Entry, 64> stack;  // NOLINT(cppcoreguidelines-pro-type-member-init): filled as it is used.
    int depth = 0;
    stack[depth++] = {rank(nodes_[0].box), 0};
    while (depth > 0) {
      const Entry entry = stack[--depth];
      if (entry.rank > limit) continue;
      const Node& node = nodes_[entry.node];
      if (node.item >= 0) {
        visit(node.item);
        continue;
      }
      const Entry left{rank(nodes_[node.children].box), node.children};
      const Entry right{rank(nodes_[node.children + 1].box), node.children + 1};
      stack[depth++] = left.rank < right.rank ? right : left;
      stack[depth++] = left.rank < right.rank ? left : right;
    }
  }

 private:
  struct Node {
    Bounds box;
    int item = -1;     ///< Of a leaf.
    int children = 0;  ///< The first of two.
  };
  std::vector<Node> nodes_;
};

}  // namespace tomomech
