#include "io/narrow_values.h"

namespace tomomech {

std::vector<Index> countValues(const Volume& volume) {
  return volume.withIndices([&]<class Value>(const Value* values) {
    constexpr Index kValues = Index{1} << 8 * sizeof(Value);
    // Equal neighbours would each wait for the count of the last, so they take turns among several tables.
    constexpr Index kTables = sizeof(Value) == 1 ? 8 : 2;
    const Index rounds = pointCount(volume.size()) / kTables;
    std::vector<Index> totals(kValues);
    for (Index voxel = rounds * kTables; voxel < pointCount(volume.size()); ++voxel) ++totals[values[voxel]];
#pragma omp parallel firstprivate(values)
    {
      std::vector<Index> counts(kTables * kValues);
#pragma omp for nowait
      for (Index round = 0; round < rounds; ++round) {
        for (Index table = 0; table < kTables; ++table) ++counts[values[round * kTables + table] * kTables + table];
      }
#pragma omp critical
      for (Index entry = 0; entry < kTables * kValues; ++entry) totals[entry / kTables] += counts[entry];
    }
    return totals;
  });
}

void translate(const Volume& volume, const std::vector<int>& table, Volume& indices) {
  const Index voxels = pointCount(volume.size());
  const int* const entries = table.data();
  volume.withIndices([&](const auto* from) {
    indices.writeIndices([&]<class Value>(Value* to) {
#pragma omp parallel for firstprivate(from, to, entries)
      for (Index voxel = 0; voxel < voxels; ++voxel) to[voxel] = static_cast<Value>(entries[from[voxel]]);
    });
  });
}

}  // namespace tomomech
