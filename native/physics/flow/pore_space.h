#pragma once
#include <optional>

#include "image/masks/bit_volume.h"
#include "solvers/preconditioners/networks.h"

namespace tomomech {

/// A box through which a unit pressure gradient drives a fluid along `axis`. Unless it is periodic, the pressure is
/// given in the centres of the first and the last layer, and nothing flows along those.
struct FlowBox {
  enum class Sides {
    periodic,
    mirror,  ///< The fluid slips along them.
    sealed,  ///< It sticks to them.
  };
  Sides sides;
  int axis;
  Extent size;
  Spacing spacing;

  /// A single slice stands for a prism, whatever the sides are.
  [[nodiscard]] bool wraps(int along) const { return sides == Sides::periodic || size[along] == 1; }
  [[nodiscard]] bool isEnd(const NetworkPlace& place) const {
    return !wraps(axis) && (place[axis] == 0 || place[axis] == size[axis] - 1);
  }
  /// The layers over which the pressure falls.
  [[nodiscard]] Index layers() const { return size[axis] - (wraps(axis) ? 0 : 1); }
};

/// The lane of the pressure, in a cell's centre. The other three are the velocities through its lower faces, as on the
/// staggered grid of Harlow and Welch (1965).
constexpr int kPressureLane = 3;

/// The voxels that the fluid flows through.
class PoreSpace {
 public:
  PoreSpace(const BitVolume& paths, const FlowBox& box);

  [[nodiscard]] const FlowBox& box() const { return box_; }
  [[nodiscard]] const VoxelNodes& nodes() const { return nodes_; }
  [[nodiscard]] Index count() const { return nodes_.count(); }
  [[nodiscard]] Node neighbour(Index node, int axis, int side) const {
    return nodes_.neighbours[node][2 * axis + side];
  }
  /// False for a missing neighbour.
  [[nodiscard]] bool isUnknown(Index node, int lane) const { return (unknowns_[node] >> lane & 1) != 0; }
  /// The values in the lanes that are unknowns, and zero in the others.
  [[nodiscard]] Quad masked(Index node, const Quad& values) const {
    using Bits [[gnu::vector_size(16)]] = std::int32_t;
    return (Bits{1, 2, 4, 8} & unknowns_[node]) != 0 ? values : Quad{};
  }

  /// The velocity along an axis on the lower and the upper face of a cell.
  [[nodiscard]] std::array<float, 2> faceVelocities(const Quads& flow, Index node, int axis) const;
  [[nodiscard]] float speedAt(const Quads& flow, Index node) const;

 private:
  FlowBox box_;
  VoxelNodes nodes_;
  std::vector<std::uint8_t> unknowns_;
};

}  // namespace tomomech
