#include "image/fibres/tracing.h"

#include "core/directions.h"
#include "core/window.h"
#include "image/filters/smoothing.h"

namespace tomomech {
namespace {

// Lengths are in radii of a fibre.
/// The cylinder reaches this far to each side of its place.
constexpr double kHalfCylinder = 3;
/// A trace that follows an earlier one for longer is the same fibre.
constexpr double kLongestShared = 6;
/// Anything shorter cannot be told from a lump.
constexpr double kShortestFibre = 4;
/// Clear fibres are traced first, so that those in a cluster find the room that is theirs.
constexpr std::array kLeastFits = {0.62, 0.4};
/// Below this fit, a trace has run into a lump.
constexpr double kLostFit = 0.15;
/// What a step loses in fit if it shifts by a radius. It keeps a trace from turning into a fibre that it crosses.
constexpr double kCourseStiffness = 0.4;

class FibreTracer {
 public:
  FibreTracer(const FibreImage& image, double radius, Volume& owners)
      : image_(image), radius_(radius), owners_(owners), directions_(spreadDirections(200)) {
    std::fill_n(owners.writable<std::uint32_t>(), pointCount(owners.size()), 0);
  }

  void traceFrom(const Extent& seed, double leastFit) {
    const Eigen::Vector3d place = image_.placeOf(seed);
    if (isTaken(place)) return;
    const FibrePose start = settle({place, likeliestDirection(place)}, 0.4, 0);
    if (isTaken(start.place) || fitOf(start) < leastFit) return;
    FibreAxis axis{{start.place}};
    follow(start, axis);
    std::ranges::reverse(axis.points);
    follow({start.place, -start.direction}, axis);
    if (axis.length() < (axis.cutEnds > 0 ? 0.5 : 1) * kShortestFibre * radius_) return;
    axes_.push_back(std::move(axis));
    claim(axes_.back());
  }

  std::vector<FibreAxis> axes() && { return std::move(axes_); }

 private:
  [[nodiscard]] bool isTaken(const Eigen::Vector3d& place) const {
    const Extent voxel = image_.voxelAt(place);
    return isWithin(voxel, owners_.size()) &&
           owners_.values<std::uint32_t>()[offsetOf(owners_.size(), voxel[0], voxel[1], voxel[2])] != 0;
  }

  [[nodiscard]] Eigen::Vector3d likeliestDirection(const Eigen::Vector3d& place) const {
    std::vector<double> lengths;
    for (const Eigen::Vector3d& direction : directions_) {
      double sum = 0;
      for (int step = -8; step <= 8; ++step) sum += image_.at(place + step * 0.6 * radius_ * direction);
      lengths.push_back(sum);
    }
    return directions_[std::ranges::max_element(lengths) - lengths.begin()];
  }

  /// The cylinder ends with the fibre, so that nothing beyond draws it aside.
  [[nodiscard]] std::array<double, 2> spanOf(const FibrePose& pose) const {
    const auto reach = [&](double sign) {
      return std::max(radius_ / 2, image_.reach({pose.place, sign * pose.direction}, kHalfCylinder * radius_));
    };
    return {reach(-1), reach(1)};
  }

  [[nodiscard]] double fitOf(const FibrePose& pose) const {
    const auto [behind, ahead] = spanOf(pose);
    return behind + ahead < 2.5 * radius_ ? 0 : image_.fit(pose, radius_, behind, ahead);
  }

  /// A pattern search for the best fit, in shifts and tilts that start at `stride`. `stiffness` holds it near its
  /// start.
  [[nodiscard]] FibrePose settle(const FibrePose& start, double stride, double stiffness) const {
    const std::array<double, 2> span = spanOf(start);
    const std::array<Eigen::Vector3d, 2> across = acrossOf(start.direction);
    const auto poseOf = [&](const Eigen::Vector4d& move) {
      return FibrePose{start.place + radius_ * (move[0] * across[0] + move[1] * across[1]),
                       (start.direction + (move[2] * across[0] + move[3] * across[1]) / 2).normalized()};
    };
    const auto scoreOf = [&](const Eigen::Vector4d& move) {
      return image_.fit(poseOf(move), radius_, span[0], span[1]) - stiffness * move.squaredNorm();
    };
    Eigen::Vector4d best = Eigen::Vector4d::Zero();
    double most = scoreOf(best);
    for (int round = 0; round < 8 && stride > 0.03; ++round) {
      const double before = most;
      for (int trial = 0; trial < 8; ++trial) {
        const Eigen::Vector4d move = best + (trial % 2 == 0 ? stride : -stride) * Eigen::Vector4d::Unit(trial / 2);
        if (const double score = scoreOf(move); score > most) std::tie(most, best) = std::tie(score, move);
      }
      if (most == before) stride /= 2;
    }
    return poseOf(best);
  }

  /// Whether more of the phase lies around an end than a neighbour or two would put there.
  [[nodiscard]] bool isCrowded(const FibrePose& end) const {
    const std::array<double, 12> walls =
        image_.wallsAround({end.place - radius_ * end.direction, end.direction}, radius_);
    return std::ranges::count_if(walls, [&](double wall) { return wall >= 2 * radius_; }) > 3;
  }

  /// Adds the points up to one end. It does not end within another fibre.
  void follow(FibrePose pose, FibreAxis& axis) const {
    const double stride = std::max(radius_, image_.voxel());
    std::size_t ownPoints = axis.points.size();
    bool isCut = false;
    bool ends = false;
    // The mean turn of the last steps, so that the course that is kept may be a curve.
    Eigen::Vector3d turn = Eigen::Vector3d::Zero();
    // A ring would never end.
    for (Index left = 8 * std::ranges::max(owners_.size()); left > 0; --left) {
      const Eigen::Vector3d onward = (pose.direction + turn / 2).normalized();
      const double way = image_.reach({pose.place, onward}, 2 * stride);
      ends = way < 2 * stride;
      FibrePose next{pose.place + (ends ? way : stride) * onward, (pose.direction + turn).normalized()};
      if (!ends) next = settle(next, 0.1, kCourseStiffness);
      if (!ends && fitOf(next) < kLostFit) break;
      const int pieces = static_cast<int>(std::ceil((next.place - pose.place).norm() / image_.voxel()));
      for (int piece = 1; piece <= pieces; ++piece) {
        axis.points.emplace_back(pose.place + (next.place - pose.place) * piece / pieces);
        if (!isTaken(axis.points.back())) ownPoints = axis.points.size();
      }
      turn = (turn + next.direction - pose.direction) / 2;
      pose = next;
      isCut = !image_.sees(pose.place + 1.5 * image_.voxel() * pose.direction);
      if (ends || (axis.points.back() - axis.points[ownPoints - 1]).norm() > kLongestShared * radius_) break;
    }
    axis.cutEnds += isCut ? 1 : 0;
    if (isCut) return;
    axis.blockedEnds += !ends || ownPoints < axis.points.size() || isCrowded(pose) ? 1 : 0;
    axis.points.resize(ownPoints);
  }

  void claim(const FibreAxis& axis) {
    const Spacing& spacing = image_.selection().spacing();
    const auto steps = [&](int along) { return static_cast<Index>(std::ceil(radius_ / spacing[along])); };
    for (const Eigen::Vector3d& point : axis.points) {
      around(image_.voxelAt(point), {steps(0), steps(1), steps(2)}, owners_.size()).forEach([&](const Extent& voxel) {
        if ((image_.placeOf(voxel) - point).norm() <= radius_)
          owners_.writable<std::uint32_t>()[offsetOf(owners_.size(), voxel[0], voxel[1], voxel[2])] = 1;
      });
    }
  }

  const FibreImage& image_;
  double radius_;
  Volume& owners_;
  std::vector<Eigen::Vector3d> directions_;
  std::vector<FibreAxis> axes_;
};

/// For each slice, the voxels on a ridge of the smoothed fibres: those that are higher than most of their neighbours.
std::vector<std::vector<Extent>> findSeeds(const FibreImage& image, double radius, const std::string& scratch) {
  const Selection& selection = image.selection();
  const Extent& size = selection.size();
  Volume smooth = Volume::create(scratch + "/ridges.nrrd", size, VoxelType::float32);
  Progress unheard(size[2], [](double /*fraction*/) {});
  gaussian(image.shares(), radius / image.voxel() / 2, smooth, unheard);
  const auto* const heights = smooth.values<float>();
  std::vector<std::vector<Extent>> seeds(size[2]);
  forEachInParallel(size, [&](const Extent& voxel, Index offset) {
    if (heights[offset] < 0.55 || !selection.holds(offset)) return;
    int lower = 0;
    around(voxel, {1, 1, 1}, size).forEach([&](const Extent& other) {
      lower += heights[offsetOf(size, other[0], other[1], other[2])] < heights[offset] ? 1 : 0;
    });
    // An axis that runs between the voxels has up to four equal rows of them.
    if (lower >= 15) seeds[voxel[2]].push_back(voxel);
  });
  return seeds;
}

}  // namespace

double FibreAxis::length() const {
  double sum = 0;
  for (std::size_t point = 1; point < points.size(); ++point) sum += (points[point] - points[point - 1]).norm();
  return sum;
}

FibrePose FibreAxis::poseAt(Index point) const {
  const Eigen::Vector3d chord =
      points[std::min(point + 4, std::ssize(points) - 1)] - points[std::max<Index>(point - 4, 0)];
  return {points[point], chord.normalized()};
}

std::vector<FibreAxis> traceFibres(const FibreImage& image, double radius, const std::string& scratch, Volume& owners,
                                   Progress& progress) {
  const std::vector<std::vector<Extent>> seeds = findSeeds(image, radius, scratch);
  FibreTracer tracer(image, radius, owners);
  for (const double leastFit : kLeastFits) {
    for (const std::vector<Extent>& slice : seeds) {
      for (const Extent& seed : slice) tracer.traceFrom(seed, leastFit);
      progress.advance();
    }
  }
  return std::move(tracer).axes();
}

}  // namespace tomomech
