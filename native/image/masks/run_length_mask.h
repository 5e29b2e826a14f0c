#pragma once
#include <optional>
#include <span>
#include <vector>

#include "image/masks/bit_volume.h"

namespace tomomech {

/// A specimen's mask or a region: any set of voxels, as the runs of each row. Without a file, it is the whole volume.
///
/// The file is a line of int32: for each row the number of runs before it, the number of all runs, and then the first
/// and last x of each run. Stored projects may also hold a volume of 2 × rows, with the first x of one run a row and
/// the x after its last.
class RunLengthMask {
 public:
  RunLengthMask(const Extent& size, const std::optional<std::string>& path);

  static void write(const Runs& runs, const std::string& path);

  [[nodiscard]] std::span<const Run> runs(Index row) const {
    return {runs_.runs.data() + runs_.starts[row], runs_.runs.data() + runs_.starts[row + 1]};
  }
  /// Calls `visit(x)` for the voxels of a row that are inside.
  template <class Visit>
  void forRow(Index row, const Visit& visit) const {
    for (const Run& run : runs(row)) {
      for (Index x = run.first; x <= run.last; ++x) visit(x);
    }
  }
  [[nodiscard]] Index voxels() const;
  [[nodiscard]] BitVolume bits() const;
  /// The largest box inside, among those whose faces across y and z lie on a grid of about 64 steps.
  [[nodiscard]] Region innerBox() const;

 private:
  Extent size_;
  Runs runs_;
};

}  // namespace tomomech
