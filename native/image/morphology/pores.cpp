#include "image/morphology/pores.h"

#include <numeric>
#include <span>

#include "core/dense.h"
#include "core/window.h"
#include "image/masks/components.h"
#include "image/morphology/crofton.h"
#include "image/morphology/pore_distances.h"
#include "image/segmentation/blend.h"

namespace tomomech {
namespace {

struct PlacedRun {
  std::int32_t first, last, y, z;
};

/// The runs of each pore, side by side.
struct GroupedRuns {
  std::vector<PlacedRun> runs;
  std::vector<std::size_t> starts;
  std::vector<double> contents;
};

/// The volume of each component, in 255ths of a voxel. A voxel beside two gives its share to one of them.
std::vector<Index> measureContents(const Selection& selection, const Runs& found, const Components& components,
                                   const Volume* blend, Volume& numbers) {
  std::vector<Index> parts(components.voxels.size());
  std::ranges::transform(components.voxels, parts.begin(), [](Index voxels) { return 255 * voxels; });
  if (blend == nullptr) return parts;
  const Extent& size = selection.size();
  auto* const values = numbers.writable<std::uint32_t>();
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    for (Index run = found.starts[row]; run < found.starts[row + 1]; ++run) {
      const auto [first, last] = found.runs[run];
      std::fill_n(values + row * size[0] + first, last - first + 1, components.ofRun[run] + 1);
    }
  }
  forEachInParallel(size, [&](const Extent& voxel, Index offset) {
    const SecondPhase second = blend->values<SecondPhase>()[offset];
    if (second.parts == 0 || !selection.isCounted(offset) || selection.wants(second.index) == selection.holds(offset))
      return;
    std::uint32_t number = values[offset];
    forFaceNeighbours(size, voxel[1] + size[1] * voxel[2], voxel[0],
                      [&](Index other) { number = number > 0 ? number : values[other]; });
    if (number == 0) return;
#pragma omp atomic
    parts[number - 1] += values[offset] > 0 ? -second.parts : second.parts;
  });
  return parts;
}

GroupedRuns numberPores(const Selection& selection, const PoreSettings& settings, Volume& numbers) {
  const Extent& size = selection.size();
  const Runs found = findRuns(size, [&](Index offset) { return selection.holds(offset); });
  const Components components = connect(found, size, settings.diagonals);
  const std::vector<Index> parts = measureContents(selection, found, components, settings.blend, numbers);
  std::vector<std::uint32_t> order(components.voxels.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto left, auto right) { return parts[left] > parts[right]; });
  std::vector<std::uint32_t> rank(order.size());
  for (std::uint32_t position = 0; position < order.size(); ++position) rank[order[position]] = position;

  GroupedRuns grouped{std::vector<PlacedRun>(found.runs.size()), std::vector<std::size_t>(order.size() + 1), {}};
  for (const std::uint32_t component : order) grouped.contents.push_back(static_cast<double>(parts[component]) / 255);
  for (const std::uint32_t component : components.ofRun) ++grouped.starts[rank[component] + 1];
  std::partial_sum(grouped.starts.begin(), grouped.starts.end(), grouped.starts.begin());
  std::vector<std::size_t> next = grouped.starts;
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    for (Index run = found.starts[row]; run < found.starts[row + 1]; ++run) {
      const std::uint32_t pore = rank[components.ofRun[run]];
      const auto [first, last] = found.runs[run];
      grouped.runs[next[pore]++] = {first, last, static_cast<std::int32_t>(row % size[1]),
                                    static_cast<std::int32_t>(row / size[1])};
      std::fill_n(numbers.writable<std::uint32_t>() + row * size[0] + first, last - first + 1, pore + 1);
    }
  }
  return grouped;
}

template <class Visit>
void forVoxels(std::span<const PlacedRun> runs, const Visit& visit) {
  for (const PlacedRun& run : runs) {
    for (Index x = run.first; x <= run.last; ++x) visit(Extent{x, run.y, run.z});
  }
}

void fitEllipsoid(std::span<const PlacedRun> runs, const Spacing& spacing, int loadAxis, Pore& pore) {
  using Eigen::Vector3d;
  const Vector3d edges(spacing.data());
  const auto centreOf = [&](const Extent& voxel) -> Vector3d {
    return Vector3d::NullaryExpr([&](Index axis) { return (static_cast<double>(voxel[axis]) + 0.5) * spacing[axis]; });
  };
  Vector3d centre = Vector3d::Zero();
  forVoxels(runs, [&](const Extent& voxel) {
    centre += centreOf(voxel);
    ++pore.voxels;
  });
  centre /= static_cast<double>(pore.voxels);
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  double nearest = std::numeric_limits<double>::infinity();
  forVoxels(runs, [&](const Extent& voxel) {
    const Vector3d offset = centreOf(voxel) - centre;
    spread += offset * offset.transpose();
    if (offset.squaredNorm() >= nearest) return;
    nearest = offset.squaredNorm();
    pore.voxel = voxel;
  });
  const Eigenpairs eigen = eigenpairsOf(spread / static_cast<double>(pore.voxels));
  for (int axis = 0; axis < 3; ++axis) {
    pore.centre[axis] = centre[axis];
    // One layer of voxels has no spread across itself, but is a voxel thick.
    const double thinnest = eigen.vectors.col(2 - axis).cwiseProduct(edges).norm();
    pore.diameters[axis] = std::max(thinnest, 2 * std::sqrt(5 * std::max(0.0, eigen.values[2 - axis])));
  }
  pore.tilt = std::acos(std::min(1.0, std::abs(eigen.vectors(loadAxis, 0)))) * 180 / std::numbers::pi;
}

double projectedArea(std::span<const PlacedRun> runs, const Spacing& spacing, int loadAxis) {
  const int across = loadAxis == 0 ? 1 : 0;
  const int down = loadAxis == 2 ? 1 : 2;
  Extent low = {runs[0].first, runs[0].y, runs[0].z};
  Extent high = low;
  for (const PlacedRun& run : runs) {
    low = {std::min<Index>(low[0], run.first), std::min<Index>(low[1], run.y), low[2]};
    high = {std::max<Index>(high[0], run.last), std::max<Index>(high[1], run.y), run.z};
  }
  const Index width = high[across] - low[across] + 1;
  std::vector<std::uint8_t> shadow(width * (high[down] - low[down] + 1));
  forVoxels(runs,
            [&](const Extent& voxel) { shadow[voxel[across] - low[across] + width * (voxel[down] - low[down])] = 1; });
  return static_cast<double>(std::count(shadow.begin(), shadow.end(), 1)) * spacing[across] * spacing[down];
}

/// Whether a step to this voxel leaves the pore `own`. It notes where to, if such a step `joins` two voxels.
bool leavesPore(const Extent& next, bool joins, const Selection& selection, const std::uint32_t* numbers,
                std::uint32_t own, Pore& pore) {
  const Extent& size = selection.size();
  if (!isWithin(next, size)) {
    // A single slice has no faces across it.
    for (int axis = 0; axis < 3; ++axis)
      pore.cut = pore.cut || (size[axis] > 1 && (next[axis] < 0 || next[axis] >= size[axis]));
    return true;
  }
  const Index offset = offsetOf(size, next[0], next[1], next[2]);
  if (numbers[offset] == own) return false;
  pore.open = pore.open || (joins && selection.isOutside(offset));
  return true;
}

/// A face of the scan closes the pores that it cuts.
void measureWall(std::span<const PlacedRun> runs, const Selection& selection, const Volume& numbers, bool diagonals,
                 const std::array<double, 13>& areas, Pore& pore) {
  const Extent& size = selection.size();
  const auto* const values = numbers.values<std::uint32_t>();
  const std::uint32_t own = values[offsetOf(size, runs[0].first, runs[0].y, runs[0].z)];
  for (int side = 0; side < 26; ++side) {
    const Index sign = side < 13 ? 1 : -1;
    const Extent& step = kLineSteps[side % 13];
    const bool joins = diagonals || side % 13 < 3;
    Index crossings = 0;
    for (const PlacedRun& run : runs) {
      const auto beside = [&](Index x) {
        return Extent{x + sign * step[0], run.y + sign * step[1], run.z + sign * step[2]};
      };
      const auto cross = [&](Index x) {
        crossings += static_cast<Index>(leavesPore(beside(x), joins, selection, values, own, pore));
      };
      Index x = run.first;
      // Once a pore is known to be open, the middle of a run needs only a count. A porous body is nearly all such runs.
      const Extent second = beside(x + 1);
      if (const Index middle = run.last - x - 1; (pore.open || pore.cut) && middle > 0 && isWithin(second, size)) {
        const auto* const first = values + offsetOf(size, second[0], second[1], second[2]);
        crossings += middle - std::count(first, first + middle, own);
        cross(x);
        x = run.last;
      }
      for (; x <= run.last; ++x) cross(x);
    }
    pore.area += static_cast<double>(crossings) * areas[side % 13];
  }
  pore.open = pore.open || pore.cut;
}

}  // namespace

std::vector<Pore> measurePores(const Selection& selection, const PoreSettings& settings, Volume& numbers,
                               Progress& progress) {
  const GroupedRuns grouped = numberPores(selection, settings, numbers);
  progress.advance();
  std::vector<Pore> pores(grouped.starts.size() - 1);
  const std::array<double, 13> areas = areasOfCrossings(selection.spacing());
#pragma omp parallel for schedule(dynamic)
  for (std::size_t position = 0; position < pores.size(); ++position) {
    const auto runs = std::span(grouped.runs)
                          .subspan(grouped.starts[position], grouped.starts[position + 1] - grouped.starts[position]);
    pores[position].content = grouped.contents[position];
    fitEllipsoid(runs, selection.spacing(), settings.loadAxis, pores[position]);
    pores[position].projectedArea = projectedArea(runs, selection.spacing(), settings.loadAxis);
    measureWall(runs, selection, numbers, settings.diagonals, areas, pores[position]);
  }
  progress.advance();
  measureDistances(selection, numbers, settings.scratch, pores);
  progress.advance();
  return pores;
}

void fillPores(const Volume& classes, const Extent& from, const Volume& numbers, const std::set<Index>& pores, int into,
               const std::string& output) {
  Volume filled = Volume::create(output, classes.size(), classes.type());
  forEachInParallel(classes.size(), [&](const Extent& voxel, Index offset) {
    const Index place = offsetOf(numbers.size(), from[0] + voxel[0], from[1] + voxel[1], from[2] + voxel[2]);
    const Index number = numbers.values<std::uint32_t>()[place];
    filled.setIndex(offset, number != 0 && pores.contains(number) ? into : classes.indexAt(offset));
  });
}

}  // namespace tomomech
