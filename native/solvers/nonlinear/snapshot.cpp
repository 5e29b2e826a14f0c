#include "solvers/nonlinear/snapshot.h"

#include "core/errors.h"
#include "materials/laws/tensors.h"

namespace tomomech {
namespace {

/// Calls `visit(offset, first)` for each boxel of the slab, and returns the number of their records.
template <class Visit>
Index numberRecords(const CellPhases& phases, const Visit& visit) {
  Index offset = 0;
  Index count = 0;
  Window{{0, 0, 0}, phases.slab().partOf(phases.ownCells())}.forEach([&](const Extent& cell) {
    visit(offset++, count);
    count += std::ssize(phases.recipes()[phases.row(cell[1] + phases.cells()[1] * cell[2])[cell[0]]].solids);
  });
  return count;
}

Index countRecords(const CellPhases& phases) {
  return numberRecords(phases, [](Index /*offset*/, Index /*first*/) {});
}

}  // namespace

void writeSnapshotIndex(const CellPhases& phases, const std::string& path) {
  const ranks::Place place = ranks::placeOf(countRecords(phases));
  if (place.total > UINT32_MAX)
    throw InputError(
        "The fields of a load step hold at most 4 billion solid cells. Set savedSteps to 0, or use larger boxels.");
  SharedVolume index(path, phases.slab().partOf(phases.ownCells()), VoxelType::uint32);
  numberRecords(phases,
                [&](Index offset, Index first) { index.writable<std::uint32_t>()[offset] = place.first + first; });
  index.finish();
}

Snapshot::Snapshot(const CellPhases& phases, const SnapshotFiles& files, double unit)
    : files_(files),
      unit_(unit),
      slab_(phases.slab()),
      index_(Volume::open(files.index)),
      records_(files.records, {recordLength(files.finite), countRecords(phases), 1}, VoxelType::float32, 1, 1) {}

void Snapshot::record(const Extent& cell, std::span<const PhaseRecord> records) {
  const Extent boxel = {cell[0], cell[1], slab_.firstPlane() + cell[2]};
  if (!isWithin(boxel, index_.size())) return;
  float* values =
      records_.writable<float>() + recordLength(files_.finite) * (firstRecord(index_, boxel) - records_.first());
  for (const PhaseRecord& record : records) {
    values = std::copy_n(record.stress.data(), 6, values);
    *values++ = static_cast<float>(record.accumulated);
    values = files_.finite ? std::copy_n(record.gradient.data(), 9, values)
                           : std::copy_n(toMandel(fromRows(record.gradient)).data(), 6, values);
  }
}

}  // namespace tomomech
