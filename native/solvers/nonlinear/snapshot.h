#pragma once
#include <string>

#include "parallel/shared_file.h"
#include "solvers/nonlinear/cell_phases.h"
#include "solvers/nonlinear/phase_record.h"

namespace tomomech {

/// The files that show one load step. With a history the stress no longer follows from the displacements, and is as
/// short as that history, so it is what is kept.
struct SnapshotFiles {
  std::string index;  ///< For each boxel, its first record. All steps share it.
  std::string
      records;  ///< For each solid of each boxel: stress (6), accumulated strain, and strain (6) or gradient (9).
  std::string displacements;  ///< The fluctuation on the corners.
  bool finite;
};

constexpr Index recordLength(bool finite) { return finite ? 16 : 13; }

inline Index firstRecord(const Volume& index, const Extent& cell) {
  return index.values<std::uint32_t>()[offsetOf(index.size(), cell[0], cell[1], cell[2])];
}

void writeSnapshotIndex(const CellPhases& phases, const std::string& path);

class Snapshot {
 public:
  /// The index must have been written. `unit` is the length of the solver's unit of displacement.
  Snapshot(const CellPhases& phases, const SnapshotFiles& files, double unit);

  /// The cell is counted within the slab. Cells of a reflection are passed over. Safe to call from many threads.
  void record(const Extent& cell, std::span<const PhaseRecord> records);

  /// Comes after the last record, and completes the files.
  template <class Real>
  void keepDisplacements(const NodalField<Real, 3>& field, const Extent& nodes) {
    Extent kept{};
    for (int axis = 0; axis < 3; ++axis) kept[axis] = std::min(nodes[axis], index_.size()[axis] + 1);
    kept = slab_.partOf(kept);
    SharedVolume volume(files_.displacements, kept, VoxelType::float32, 3);
    forEachInParallel(kept, [&](const Extent& node, Index offset) {
      for (int axis = 0; axis < 3; ++axis) {
        volume.writable<float>()[3 * offset + axis] =
            static_cast<float>(unit_ * field.row(node[2], axis, node[1])[node[0]]);
      }
    });
    volume.finish();
    records_.finish();
  }

 private:
  SnapshotFiles files_;
  double unit_;
  Slab slab_;
  Volume index_;
  SharedVolume records_;
};

}  // namespace tomomech
