#include "models/reduced/subsets.h"

#include <map>

#include "core/errors.h"
#include "core/window.h"
#include "models/reduced/clusters.h"

namespace tomomech {
namespace {

constexpr std::size_t kMostSubsets = 4000;
/// The cells of a subset that become its points, where the shapes are learned.
constexpr double kSampledCells = 800;
/// The mean square that a shape must add. Shapes are strains under unit loads, or positions in cells.
constexpr double kLeastNovelty = 1e-4;

/// The sum of the shapes over some cells.
struct Group {
  double cells = 0;
  Tensors shapes;
};

/// Of the cells of one subset.
struct Sums {
  int solid;
  Window bounds;
  Index cells = 0, visited = 0;
  Eigen::MatrixXd products{};
  std::map<Index, Group> points{};
};

/// The point that a cell counts toward, if any. Linear shapes get the centres of up to 64 boxes.
std::optional<Index> pointOf(const Sums& sums, const Extent& cell, const Extent& size, ModeShapes::Kind kind) {
  if (kind == ModeShapes::Kind::learned) {
    const bool drawn = scattered(sums.visited) * static_cast<double>(sums.cells) < kSampledCells;
    return drawn ? std::optional(sums.visited) : std::nullopt;
  }
  const Index divisions = kind == ModeShapes::Kind::constant ? 1 : std::ranges::min(size) == 1 ? 8 : 4;
  const auto& [first, end] = sums.bounds;
  Index box = 0;
  for (int axis = 0; axis < 3; ++axis)
    box = box * divisions + (cell[axis] - first[axis]) * divisions / (end[axis] - first[axis]);
  return box;
}

/// Combinations of the shapes that are orthonormal in the inner product of their mean `products`.
struct Orthonormal {
  Eigen::MatrixXd products;
  Eigen::MatrixXd modes = Eigen::MatrixXd(products.rows(), 0);
  Eigen::VectorXd rest{};

  /// The mean square of what a shape adds to the modes so far.
  double novelty(Index shape) {
    rest = Eigen::VectorXd::Unit(products.rows(), shape);
    for (const auto& mode : modes.colwise()) rest -= mode.dot(products.lazyProduct(rest)) * mode;
    return rest.dot(products.lazyProduct(rest));
  }

  void add(double square) {
    modes.conservativeResize(Eigen::NoChange, modes.cols() + 1);
    modes.col(modes.cols() - 1) = rest / std::sqrt(square);
  }
};

/// The points get modes of their own, which are orthonormal over them as the true ones are over the cells.
Subset reduce(const Sums& sums, double allCells) {
  const auto cells = static_cast<double>(sums.cells);
  double sampledCells = 0;
  for (const auto& [number, point] : sums.points) sampledCells += point.cells;
  Orthonormal exact{sums.products / cells};
  Orthonormal sampled{0 * sums.products};
  for (const auto& [number, point] : sums.points)
    sampled.products += point.shapes.transpose().lazyProduct(point.shapes) / (point.cells * sampledCells);
  for (Index shape = 0; shape < sums.products.rows(); ++shape) {
    const double square = exact.novelty(shape);
    const double sampledSquare = sampled.novelty(shape);
    if (square < kLeastNovelty || sampledSquare < square / 4) continue;
    exact.add(square);
    sampled.add(sampledSquare);
  }
  Subset subset{sums.solid, cells / allCells, exact.modes,
                Eigen::MatrixXd(1 + 6 * exact.modes.cols(), sums.points.size())};
  for (Index column = 0; const auto& [number, point] : sums.points) {
    const Eigen::MatrixXd modes = point.shapes.lazyProduct(sampled.modes).transpose() / point.cells;
    subset.points(0, column) = point.cells / sampledCells;
    std::copy_n(modes.data(), modes.size(), subset.points.col(column++).data() + 1);
  }
  return subset;
}

}  // namespace

Partition partition(const Extent& size, const std::vector<std::uint16_t>& materials, const std::vector<int>& parts,
                    const std::vector<TfaSolid>& solids, const ModeShapes& shapes) {
  Partition found{std::vector<std::uint16_t>(materials.size()), {}};
  std::map<std::pair<int, int>, std::size_t> numbers;
  std::vector<Sums> sums;
  const auto forEachSolid = [&](const auto& visit) {
    Window{{0, 0, 0}, size}.forEach([&](const Extent& cell) {
      const Index offset = offsetOf(size, cell[0], cell[1], cell[2]);
      if (materials[offset] != 0) visit(cell, offset);
    });
  };
  forEachSolid([&](const Extent& cell, Index offset) {
    const auto [entry, isNew] = numbers.try_emplace({materials[offset], parts[offset]}, sums.size());
    if (isNew) {
      if (sums.size() == kMostSubsets) throw InputError("The cuts give more than 4000 subsets. Give fewer cuts.");
      const Index count = shapes.count(solids[materials[offset] - 1]);
      sums.push_back({materials[offset] - 1, {cell, cell}, 0, 0, Eigen::MatrixXd::Zero(count, count)});
    }
    found.labels[offset] = static_cast<std::uint16_t>(entry->second + 1);
    Sums& own = sums[entry->second];
    ++own.cells;
    for (int axis = 0; axis < 3; ++axis) {
      own.bounds.first[axis] = std::min(own.bounds.first[axis], cell[axis]);
      own.bounds.end[axis] = std::max(own.bounds.end[axis], cell[axis] + 1);
    }
  });
  Tensors values;
  forEachSolid([&](const Extent& cell, Index offset) {
    Sums& own = sums[found.labels[offset] - 1];
    shapes.evaluate(solids[own.solid], cell, offset, values);
    if (values.cols() == 0) return;
    own.products += values.transpose().lazyProduct(values);
    if (const std::optional<Index> point = pointOf(own, cell, size, shapes.kind)) {
      Group& group = own.points[*point];
      if (group.cells++ == 0) group.shapes.setZero(6, values.cols());
      group.shapes += values;
    }
    ++own.visited;
  });
  for (const Sums& own : sums) found.subsets.push_back(reduce(own, static_cast<double>(pointCount(size))));
  return found;
}

std::vector<int> blocksOf(const Extent& size, const std::array<std::vector<Index>, 3>& cuts) {
  std::vector<int> blocks(pointCount(size));
  forEachInParallel(size, [&](const Extent& cell, Index offset) {
    Index block = 0;
    for (int axis = 0; axis < 3; ++axis)
      block = block * (std::ssize(cuts[axis]) + 1) +
              (std::ranges::upper_bound(cuts[axis], cell[axis]) - cuts[axis].begin());
    blocks[offset] = static_cast<int>(block);
  });
  return blocks;
}

}  // namespace tomomech
