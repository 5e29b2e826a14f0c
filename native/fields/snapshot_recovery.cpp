#include "fields/snapshot_recovery.h"

#include <Eigen/LU>

#include "materials/laws/tensors.h"

namespace tomomech {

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
