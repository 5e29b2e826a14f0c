#pragma once
#include <optional>

#include "core/window.h"
#include "image/masks/bit_volume.h"

namespace tomomech {

/// The connected components of a set of voxels, numbered in the order of their first voxels.
class ConnectedSets {
 public:
  /// Voxels that share a face are joined, and with `diagonals` also those that share an edge or a corner.
  ConnectedSets(const BitVolume& bits, bool diagonals);

  [[nodiscard]] Index count() const { return std::ssize(components_.voxels); }
  [[nodiscard]] Index voxels(Index set) const { return components_.voxels[set]; }
  /// The voxels of the largest, or zero.
  [[nodiscard]] Index most() const;
  [[nodiscard]] std::optional<Index> at(const Extent& voxel) const;

  /// Calls `visit(set, row, run)` for all runs, in order.
  template <class Visit>
  void forEachRun(const Visit& visit) const {
    for (Index row = 0; row < size_[1] * size_[2]; ++row) {
      for (Index run = runs_.starts[row]; run < runs_.starts[row + 1]; ++run)
        visit(static_cast<Index>(components_.ofRun[run]), row, runs_.runs[run]);
    }
  }

  /// The voxels of the sets for which `wanted(set)` holds.
  template <class Wanted>
  [[nodiscard]] BitVolume select(const Wanted& wanted) const {
    BitVolume bits(size_);
    forEachRun([&](Index set, Index row, const Run& run) {
      if (wanted(set)) bits.set(row, run);
    });
    return bits;
  }
  /// The voxels of the sets that hold one of `seeds`.
  [[nodiscard]] BitVolume touching(const BitVolume& seeds) const;

  struct Place {
    Window bounds;
    /// The middle of its longest run.
    Extent voxel;
  };
  [[nodiscard]] std::vector<Place> places() const;

 private:
  Extent size_;
  Runs runs_;
  Components components_;
};

/// Without the specks that noise and loose powder leave beside a body.
BitVolume withoutSpecks(const BitVolume& bits);

}  // namespace tomomech
