#include "geometry/designs/box_tree.h"

#include <numeric>
#include <span>

namespace tomomech {

BoxTree::BoxTree(const std::vector<Bounds>& boxes) {
  if (boxes.empty()) return;
  std::vector<int> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  // The items of each node. Halving keeps the tree shallow enough for the search's fixed stack.
  std::vector<std::span<int>> contents{order};
  for (std::size_t next = 0; next < contents.size(); ++next) {
    const std::span<int> items = contents[next];
    Node& node = nodes_.emplace_back();
    Bounds centres;
    for (const int item : items) {
      node.box.extend(boxes[item]);
      centres.extend(boxes[item].center());
    }
    if (items.size() == 1) {
      node.item = items[0];
      continue;
    }
    Index axis = 0;
    centres.sizes().maxCoeff(&axis);
    const std::size_t half = items.size() / 2;
    std::nth_element(items.begin(), items.begin() + static_cast<Index>(half), items.end(),
                     [&](int left, int right) { return boxes[left].center()[axis] < boxes[right].center()[axis]; });
    node.children = static_cast<int>(contents.size());
    contents.push_back(items.first(half));
    contents.push_back(items.subspan(half));
  }
}

}  // namespace tomomech
