#include "image/segmentation/clean_up.h"

#include <algorithm>
#include <cmath>

namespace tomomech {
namespace {

/// Calls `visit(run, row)`.
template <class Visit>
void forEachRun(const Runs& found, const Visit& visit) {
  for (Index row = 0; row + 1 < std::ssize(found.starts); ++row) {
    for (Index run = found.starts[row]; run < found.starts[row + 1]; ++run) visit(run, row);
  }
}

void paint(Volume& classes, Index row, const Run& run, int index) {
  for (Index x = run.first; x <= run.last; ++x) classes.setIndex(row * classes.size()[0] + x, index);
}

/// Calls `use(row, reached)` with, for each voxel of each row, whether a run lies within the radius.
template <class Use>
void dilate(const Runs& found, const Extent& size, double radius, const Use& use) {
  const auto reach = static_cast<Index>(radius);
  const Index side = 2 * reach + 1;
#pragma omp parallel for schedule(dynamic, 64)
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    std::vector<char> reached(size[0]);
    for (Index item = 0; item < side * side; ++item) {
      const Index stepY = item % side - reach;
      const Index stepZ = item / side - reach;
      const Index y = row % size[1] + stepY;
      const Index z = row / size[1] + stepZ;
      const double squared = radius * radius - static_cast<double>(stepY * stepY + stepZ * stepZ);
      if (squared < 0 || y < 0 || z < 0 || y >= size[1] || z >= size[2]) continue;
      const auto half = static_cast<Index>(std::sqrt(squared));
      for (Index run = found.starts[y + size[1] * z]; run < found.starts[y + size[1] * z + 1]; ++run) {
        std::fill(reached.begin() + std::max<Index>(0, found.runs[run].first - half),
                  reached.begin() + std::min(size[0], found.runs[run].last + half + 1), 1);
      }
    }
    use(row, reached);
  }
}

}  // namespace

std::vector<Index> relabel(const Volume& input, const std::vector<int>& table, const RunLengthMask& mask, int outside,
                           Volume& output) {
  const Extent& size = input.size();
  std::vector<Index> totals(outside + 1);
#pragma omp parallel
  {
    std::vector<Index> counts(totals.size());
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      Index next = 0;
      const auto skipTo = [&](Index end) {
        for (; next < end; ++next) output.setIndex(row * size[0] + next, outside);
      };
      mask.forRow(row, [&](Index x) {
        skipTo(x);
        const int index = table[input.indexAt(row * size[0] + x)];
        output.setIndex(row * size[0] + next++, index);
        ++counts[index];
      });
      skipTo(size[0]);
    }
#pragma omp critical
    std::transform(counts.begin(), counts.end(), totals.begin(), totals.begin(), std::plus<>());
  }
  totals.pop_back();
  return totals;
}

void removeIslands(Volume& classes, int index, Index smallerThan, int outside) {
  const Extent size = classes.size();
  const Runs found = findRuns(classes, index, false);
  const Components pieces = connect(found, size, true);
  std::vector<int> beside(pieces.voxels.size(), index);
  forEachRun(found, [&](Index run, Index row) {
    if (pieces.voxels[pieces.ofRun[run]] >= smallerThan) return;
    for (const Index x : {found.runs[run].first - 1, found.runs[run].last + 1}) {
      if (x >= 0 && x < size[0] && classes.indexAt(row * size[0] + x) != outside)
        beside[pieces.ofRun[run]] = classes.indexAt(row * size[0] + x);
    }
  });
  forEachRun(found, [&](Index run, Index row) {
    if (beside[pieces.ofRun[run]] != index) paint(classes, row, found.runs[run], beside[pieces.ofRun[run]]);
  });
}

void fillHoles(Volume& classes, int index, Index smallerThan, int outside) {
  const Extent size = classes.size();
  const Runs found = findRuns(classes, index, true);
  Components pieces = connect(found, size, false);
  const auto onFace = [&](Index place, int axis) { return size[axis] > 1 && (place == 0 || place == size[axis] - 1); };
  forEachRun(found, [&](Index run, Index row) {
    Index& voxels = pieces.voxels[pieces.ofRun[run]];
    const auto [first, last] = found.runs[run];
    if (onFace(first, 0) || onFace(last, 0) || onFace(row % size[1], 1) || onFace(row / size[1], 2))
      voxels = smallerThan;
    for (Index x = first; x <= last && voxels < smallerThan; ++x) {
      if (classes.indexAt(row * size[0] + x) == outside) voxels = smallerThan;
    }
  });
  forEachRun(found, [&](Index run, Index row) {
    if (pieces.voxels[pieces.ofRun[run]] < smallerThan) paint(classes, row, found.runs[run], index);
  });
}

void open(Volume& classes, int index, bool inverted, double radius, int into, int outside, Volume& scratch) {
  const Extent size = classes.size();
  dilate(findRuns(classes, index, !inverted), size, radius, [&](Index row, const std::vector<char>& reached) {
    std::copy(reached.begin(), reached.end(), scratch.writable<char>() + row * size[0]);
  });
  dilate(findRuns(scratch, 0, false), size, radius, [&](Index row, const std::vector<char>& reached) {
    for (Index x = 0; x < size[0]; ++x) {
      const int own = classes.indexAt(row * size[0] + x);
      if (reached[x] == 0 && own != outside && (own == index) != inverted) classes.setIndex(row * size[0] + x, into);
    }
  });
}

void paint(const BitVolume& voxels, int into, Volume& classes) {
  voxels.forEach([&](Index row, Index x) { classes.setIndex(row * classes.size()[0] + x, into); });
}

}  // namespace tomomech
