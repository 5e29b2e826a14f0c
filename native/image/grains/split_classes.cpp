#include "image/grains/split_classes.h"

#include <cmath>

namespace tomomech {
namespace {

using Key = std::pair<int, double>;

void setNumbers(int parent, const std::vector<double>& numbers, std::vector<Key>& keys) {
  for (std::size_t x = 0; x < keys.size(); ++x) {
    // What is not a number would break the order of the keys. It becomes a fraction, which no grain has.
    if (keys[x].first == parent) keys[x].second = std::isfinite(numbers[x]) ? numbers[x] : -0.5;
  }
}

/// Calls `visit(key, offset, length)` for each run of voxels along x with one class and one number, while it returns
/// true.
template <class Visit>
void forEachRun(const Volume& classes, const std::map<int, Volume>& grains, const Visit& visit) {
  const auto [columns, rows, layers] = classes.size();
  std::vector<double> numbers(columns);
  std::vector<Key> keys(columns);
  for (Index row = 0; row < rows * layers; ++row) {
    for (Index x = 0; x < columns; ++x) keys[x] = {classes.indexAt(row * columns + x), 0};
    for (const auto& [parent, volume] : grains) {
      volume.readRow(row, numbers);
      setNumbers(parent, numbers, keys);
    }
    for (Index first = 0, end = 0; first < columns; first = end) {
      while (end < columns && keys[end] == keys[first]) ++end;
      if (!visit(keys[first], row * columns + first, end - first)) return;
    }
  }
}

}  // namespace

std::vector<ClassPart> findParts(const Volume& classes, int count, const std::map<int, Volume>& grains,
                                 std::size_t most) {
  std::map<Key, Index> census;
  forEachRun(classes, grains, [&](const Key& key, Index /*offset*/, Index length) {
    if (key.first < count) census[key] += length;
    return census.size() <= most;
  });
  for (int parent = 0; parent < count; ++parent) {
    const auto next = census.lower_bound({parent, -INFINITY});
    if (next == census.end() || next->first.first != parent) census[{parent, 0}] = 0;
  }
  std::vector<ClassPart> parts;
  parts.reserve(census.size());
  for (const auto& [key, voxels] : census) parts.push_back({key.first, key.second, voxels});
  return parts;
}

void writeParts(const Volume& classes, const std::map<int, Volume>& grains, std::vector<ClassPart>& parts,
                Volume& positions, Volume& rows) {
  std::map<Key, int> positionOf;
  for (const ClassPart& part : parts)
    positionOf.emplace(Key{part.parent, part.number}, static_cast<int>(positionOf.size()));
  std::vector<Index> passed(parts.size());
  const Extent& size = classes.size();
  forEachRun(classes, grains, [&](const Key& key, Index first, Index length) {
    const auto found = positionOf.find(key);
    const int position = found == positionOf.end() ? static_cast<int>(parts.size()) : found->second;
    const int row = grains.contains(key.first) ? position + 1 : 0;
    for (Index offset = first; offset < first + length; ++offset) {
      positions.setIndex(offset, position);
      rows.setIndex(offset, row);
    }
    if (found == positionOf.end() || 2 * passed[position] > parts[position].voxels) return true;
    passed[position] += length;
    parts[position].voxel = {first % size[0] + length / 2, first / size[0] % size[1], first / size[0] / size[1]};
    return true;
  });
}

}  // namespace tomomech
