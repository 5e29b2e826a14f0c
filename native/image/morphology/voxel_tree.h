#pragma once
#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// A k-d tree of voxels that each have an owner. It finds nearest neighbours where the voxels are too few to be worth a
/// distance transform, and passes over those of one owner without visiting them.
class VoxelTree {
 public:
  struct Item {
    std::array<std::int32_t, 3> voxel;
    std::uint32_t owner;
  };

  /// The nearest pair so far.
  struct Nearest {
    double squared = std::numeric_limits<double>::infinity();
    Extent from{}, to{};
  };

  VoxelTree(std::vector<Item> items, const Spacing& spacing);

  /// Replaces `nearest` if a voxel of another owner is nearer to this one.
  void search(const Item& from, Nearest& nearest) const;

 private:
  static constexpr std::uint32_t kManyOwners = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::size_t kLeafItems = 24;

  /// Node n has the children 2n and 2n + 1, which share its items equally.
  struct Node {
    std::array<std::int32_t, 3> low, high;
    std::uint32_t owner;
  };

  struct Branch {
    std::size_t node, first, end;

    [[nodiscard]] std::array<Branch, 2> halves() const {
      return {{{2 * node, first, (first + end) / 2}, {2 * node + 1, (first + end) / 2, end}}};
    }
  };

  [[nodiscard]] double squaredTo(const Item& from, const Node& box) const;

  std::vector<Item> items_;
  Spacing spacing_;
  std::vector<Node> nodes_;
};

}  // namespace tomomech
