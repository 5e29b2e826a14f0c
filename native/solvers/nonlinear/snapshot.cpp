#include "solvers/nonlinear/snapshot.h"

#include <Eigen/LU>

#include "core/errors.h"
#include "materials/laws/tensors.h"

namespace tomomech {
namespace {

constexpr Index recordLength(bool finite) { return finite ? 16 : 13; }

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

Index firstRecord(const Volume& index, const Extent& cell) {
  return index.values<std::uint32_t>()[offsetOf(index.size(), cell[0], cell[1], cell[2])];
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

LinearField::Recovery readSnapshot(const SnapshotFiles& files) {
  const auto index = std::make_shared<Volume>(Volume::open(files.index));
  const auto records = std::make_shared<Volume>(Volume::open(files.records));
  return [index, records, finite = files.finite](CellState& state) {
    const std::size_t count = state.mixture.shares.size();
    state.strains.assign(count, {});
    state.stresses.assign(count, {});
    state.accumulated.assign(count, 0);
    state.cofactors.resize(finite ? count : 0);
    const float* values = records->values<float>() + recordLength(finite) * firstRecord(*index, state.cell);
    for (std::size_t share = 0; share < count; ++share) {
      if (state.mixture.shares[share].material == kEmpty) continue;
      Vector<6> strain = Eigen::Map<const Eigen::Vector<float, 6>>(values + 7).cast<double>();
      if (finite) {
        const Matrix<3> gradient = fromRows(Eigen::Map<const Eigen::Vector<float, 9>>(values + 7).cast<double>());
        strain = toMandel(gradient + 0.5 * gradient.transpose() * gradient);
        // The inverse, column by column, is its transpose row by row.
        Matrix<3>::Map(state.cofactors[share].data()) = (gradient + Matrix<3>::Identity()).inverse();
      }
      for (int entry = 0; entry < 6; ++entry) {
        state.stresses[share][entry] = values[entry] / mandelWeight(entry);
        state.strains[share][entry] = strain[entry] * mandelWeight(entry);
      }
      state.accumulated[share] = values[6];
      values += recordLength(finite);
    }
  };
}

}  // namespace tomomech
