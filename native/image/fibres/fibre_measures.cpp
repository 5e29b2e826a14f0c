#include "image/fibres/fibre_measures.h"

#include <utility>

#include "core/window.h"

namespace tomomech {
namespace {

/// The median of the chords through the axis that meet a wall on both sides. A neighbour hides only some of them.
double diameterOf(const FibreImage& image, const FibreAxis& axis, double radius) {
  std::vector<double> chords;
  for (Index point = 0; point < std::ssize(axis.points); point += 2) {
    const std::array<double, 12> walls = image.wallsAround(axis.poseAt(point), radius);
    for (int spoke = 0; spoke < 6; ++spoke) {
      const auto [nearer, farther] = std::minmax(walls[spoke], walls[spoke + 6]);
      if (nearer > 0 && farther < 2 * radius) chords.push_back(nearer + farther);
    }
  }
  if (chords.empty()) return NAN;
  std::ranges::nth_element(chords, chords.begin() + std::ssize(chords) / 2);
  return chords[chords.size() / 2];
}

double curvatureOf(const FibreAxis& axis, double radius) {
  const auto& points = axis.points;
  const Index last = std::ssize(points) - 1;
  const Index span =
      std::min<Index>(2 * last / 5, std::lround(10 * radius * static_cast<double>(last) / axis.length()));
  if (span < 2) return NAN;
  double sum = 0;
  for (Index point = span; point + span <= last; ++point) {
    const Eigen::Vector3d before = points[point] - points[point - span];
    const Eigen::Vector3d after = points[point + span] - points[point];
    sum += 2 * (after.normalized() - before.normalized()).norm() / (before.norm() + after.norm());
  }
  return sum / static_cast<double>(last - 2 * span + 1);
}

bool isInner(const FibreImage& image, const Eigen::Vector3d& place, double margin) {
  for (int axis = 0; axis < 3; ++axis) {
    const Eigen::Vector3d step = margin * Eigen::Vector3d::Unit(axis);
    if (!image.sees(place - step) || !image.sees(place + step)) return false;
  }
  return true;
}

}  // namespace

Fibre measureFibre(const FibreImage& image, const FibreAxis& axis, double radius, double margin) {
  const auto& points = axis.points;
  Fibre fibre{axis.length(),    diameterOf(image, axis, radius), curvatureOf(axis, radius), axis.cutEnds,
              axis.blockedEnds, points.back() - points.front()};
  for (Index point = 0; point < std::ssize(points); ++point) {
    const Eigen::Vector3d direction = axis.poseAt(point).direction;
    fibre.tensor += direction * direction.transpose() / static_cast<double>(points.size());
    if (!isInner(image, points[point], margin)) continue;
    if (point > 0) fibre.innerLength += (points[point] - points[point - 1]).norm();
    if (point == 0 || point + 1 == std::ssize(points)) ++fibre.innerEnds;
  }

  fibre.middle = image.voxelAt(points[points.size() / 2]);
  return fibre;
}

Index labelFibres(const FibreImage& image, const std::vector<FibreAxis>& axes, double radius,
                  const std::string& scratch, Volume& numbers) {
  const Selection& selection = image.selection();
  const Extent& size = selection.size();
  auto* const numberAt = numbers.writable<std::uint32_t>();
  std::fill_n(numberAt, pointCount(size), 0);
  Volume nearness = Volume::create(scratch + "/nearness.nrrd", size, VoxelType::float32);
  const double reach = 1.2 * radius + image.voxel() / 2;
  const auto steps = [&](int along) { return static_cast<Index>(std::ceil(reach / selection.spacing()[along])); };
  Index labelled = 0;
  for (std::size_t fibre = 0; fibre < axes.size(); ++fibre) {
    for (const Eigen::Vector3d& point : axes[fibre].points) {
      around(image.voxelAt(point), {steps(0), steps(1), steps(2)}, size).forEach([&](const Extent& voxel) {
        const Index offset = offsetOf(size, voxel[0], voxel[1], voxel[2]);
        if (!selection.holds(offset)) return;
        const auto own = static_cast<float>(reach - (image.placeOf(voxel) - point).norm());
        if (own <= nearness.values<float>()[offset]) return;
        nearness.writable<float>()[offset] = own;
        labelled += std::exchange(numberAt[offset], static_cast<std::uint32_t>(fibre + 1)) == 0 ? 1 : 0;
      });
    }
  }
  return labelled;
}

}  // namespace tomomech
