#include "image/masks/pieces.h"

#include <cstdint>
#include <map>
#include <numeric>
#include <set>

namespace tomomech {
namespace {

Extent cross(const Extent& a, const Extent& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

// The comparisons of std::array call memcmp.
template <class Triple>
bool isSame(const Triple& left, const Triple& right) {
  return ((left[0] ^ right[0]) | (left[1] ^ right[1]) | (left[2] ^ right[2])) == 0;
}

bool isZero(const Extent& vector) { return isSame(vector, {}); }

void addIfIndependent(std::vector<Extent>& basis, const Extent& vector) {
  bool independent = basis.empty();
  if (basis.size() == 1) independent = cross(basis[0], vector) != Extent{};
  if (basis.size() == 2) {
    const Extent normal = cross(basis[0], basis[1]);
    independent = std::inner_product(normal.begin(), normal.end(), vector.begin(), Index{0}) != 0;
  }
  if (independent) basis.push_back(vector);
}

/// Union-find in which each run knows which periodic copy of it touches its root. A loop whose shifts do not cancel
/// winds around the cell.
class WindingForest {
 public:
  explicit WindingForest(std::size_t runs) : parents_(runs), shifts_(runs) {
    std::iota(parents_.begin(), parents_.end(), Index{0});
  }

  /// Says that `first` touches the copy of `second` that is `periods` away.
  void join(Index first, Index second, const Extent& periods) {
    // Most joins are of two runs that hang on one parent already, in the same copy.
    if (parents_[first] == parents_[second] && isZero(periods) && isSame(shifts_[first], shifts_[second])) return;
    Extent loop = periods;
    const Index firstRoot = root(first, loop, 1);
    const Index secondRoot = root(second, loop, -1);
    if (firstRoot == secondRoot) {
      if (!isZero(loop)) addIfIndependent(windings_[firstRoot], loop);
      return;
    }
    const Index kept = std::min(firstRoot, secondRoot);
    const Index merged = std::max(firstRoot, secondRoot);
    parents_[merged] = kept;
    for (int axis = 0; axis < 3; ++axis) {
      shifts_[merged][axis] = static_cast<std::int32_t>(merged == secondRoot ? loop[axis] : -loop[axis]);
    }
    if (const auto inherited = windings_.extract(merged)) {
      for (const Extent& winding : inherited.mapped()) addIfIndependent(windings_[kept], winding);
    }
  }

  Index root(Index run) {
    Extent unused{};
    return root(run, unused, 0);
  }

  /// By root; loose pieces have no entry.
  [[nodiscard]] const std::map<Index, std::vector<Extent>>& windings() const { return windings_; }

 private:
  /// Adds `sign` times the run's shift from its root to `sum`, halving the path on the way.
  Index root(Index run, Extent& sum, Index sign) {
    while (parents_[run] != run) {
      const Index parent = parents_[run];
      for (int axis = 0; axis < 3; ++axis) {
        shifts_[run][axis] += shifts_[parent][axis];
        sum[axis] += sign * shifts_[run][axis];
      }
      run = parents_[run] = parents_[parent];
    }
    return run;
  }

  std::vector<Index> parents_;
  std::vector<std::array<std::int32_t, 3>> shifts_;
  std::map<Index, std::vector<Extent>> windings_;
};

void joinRows(const Runs& found, Index length, Index row, Index otherRow, Extent periods, WindingForest& forest) {
  const auto& runs = found.runs;
  const Index first = found.starts[row];
  const Index end = found.starts[row + 1];
  const Index otherFirst = found.starts[otherRow];
  const Index otherEnd = found.starts[otherRow + 1];
  if (first == end || otherFirst == otherEnd) return;
  for (Index run = first, other = otherFirst; run < end && other < otherEnd;) {
    if (runs[run].first <= runs[other].last + 1 && runs[other].first <= runs[run].last + 1) {
      forest.join(run, other, periods);
    }
    ++(runs[run].last < runs[other].last ? run : other);
  }
  periods[0] = 1;
  if (runs[end - 1].last == length - 1 && runs[otherFirst].first == 0) forest.join(end - 1, otherFirst, periods);
  periods[0] = -1;
  if (runs[first].first == 0 && runs[otherEnd - 1].last == length - 1) forest.join(first, otherEnd - 1, periods);
}

WindingForest joinNeighbours(const Runs& found, const Extent& size) {
  constexpr std::array<std::array<Index, 2>, 5> kForwardRows = {{{0, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}}};
  WindingForest forest(found.runs.size());
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    for (const auto& [stepY, stepZ] : kForwardRows) {
      const Index y = row % size[1] + stepY;
      const Index z = row / size[1] + stepZ;
      const Extent periods = {0, y < 0 ? -1 : static_cast<Index>(y == size[1]), static_cast<Index>(z == size[2])};
      joinRows(found, size[0], row, y - periods[1] * size[1] + size[1] * (z - periods[2] * size[2]), periods, forest);
    }
  }
  return forest;
}

/// A number for the piece of each run, and the windings of the pieces that have any.
struct Spans {
  std::vector<Index> pieceOfRun;
  std::map<Index, std::vector<Extent>> windings;
};

Spans spansAround(const Runs& found, const Extent& size) {
  WindingForest forest = joinNeighbours(found, size);
  Spans spans{std::vector<Index>(found.runs.size()), forest.windings()};
  for (Index run = 0; run < std::ssize(found.runs); ++run) spans.pieceOfRun[run] = forest.root(run);
  return spans;
}

Spans spansAcross(const Runs& found, const Extent& size, const Boundary& boundary) {
  const Components components = connect(found, size, true);
  // Two bits for each axis: the first face and the last.
  std::vector<unsigned> touched(components.voxels.size());
  const auto faces = [&](int axis, Index first, Index last) {
    return ((first == 0 ? 1U : 0U) | (last == size[axis] - 1 ? 2U : 0U)) << 2U * axis;
  };
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    const unsigned ofRow = faces(1, row % size[1], row % size[1]) | faces(2, row / size[1], row / size[1]);
    for (Index run = found.starts[row]; run < found.starts[row + 1]; ++run)
      touched[components.ofRun[run]] |= ofRow | faces(0, found.runs[run].first, found.runs[run].last);
  }
  Spans spans{{components.ofRun.begin(), components.ofRun.end()}, {}};
  for (Index piece = 0; piece < std::ssize(touched); ++piece) {
    for (int axis = 0; axis < 3; ++axis) {
      if ((touched[piece] >> 2U * axis & 3U) == 3 && (!boundary.isSpecimen() || axis == boundary.axis))
        spans.windings[piece].emplace_back()[axis] = 1;
    }
  }
  return spans;
}

}  // namespace

Pieces findPieces(const Runs& found, const Extent& size, const Boundary& boundary) {
  const Spans spans = boundary.isPeriodic() ? spansAround(found, size) : spansAcross(found, size, boundary);
  Pieces pieces;
  std::vector<bool> counted(found.runs.size());
  for (std::size_t run = 0; run < found.runs.size(); ++run) {
    const Index piece = spans.pieceOfRun[run];
    pieces.isLoose.push_back(!spans.windings.contains(piece));
    if (!pieces.isLoose.back()) continue;
    pieces.loose += counted[piece] ? 0 : 1;
    counted[piece] = true;
    pieces.looseVoxels += found.runs[run].last - found.runs[run].first + 1;
  }
  std::set<std::vector<Extent>> distinct;
  for (const auto& [piece, windings] : spans.windings) distinct.insert(windings);
  pieces.spanning = std::ssize(spans.windings);
  pieces.windings.assign(distinct.begin(), distinct.end());
  return pieces;
}

Pieces removeLoosePieces(Volume& volume, const Boundary& boundary) {
  const Extent size = volume.size();
  const Runs found = findRuns(volume, 0, true);
  Pieces pieces = findPieces(found, size, boundary);
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    for (Index run = found.starts[row]; run < found.starts[row + 1]; ++run) {
      for (Index x = found.runs[run].first; pieces.isLoose[run] && x <= found.runs[run].last; ++x)
        volume.setIndex(row * size[0] + x, 0);
    }
  }
  return pieces;
}

}  // namespace tomomech
