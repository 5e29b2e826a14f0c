#include "image/fibres/fibre_image.h"

#include <Eigen/Geometry>
#include <numbers>

#include "core/window.h"
#include "image/filters/smoothing.h"

namespace tomomech {
namespace {

/// Twelve unit vectors around a direction.
std::array<Eigen::Vector3d, 12> spokesOf(const Eigen::Vector3d& direction) {
  constexpr double kCosine = std::numbers::sqrt3 / 2;
  const auto [first, second] = acrossOf(direction);
  std::array<Eigen::Vector3d, 12> spokes = {first, kCosine * first + second / 2};
  for (std::size_t spoke = 2; spoke < spokes.size(); ++spoke)
    spokes[spoke] = 2 * kCosine * spokes[spoke - 1] - spokes[spoke - 2];
  return spokes;
}

}  // namespace

std::array<Eigen::Vector3d, 2> acrossOf(const Eigen::Vector3d& direction) {
  const Eigen::Vector3d first = direction.unitOrthogonal();
  return {first, direction.cross(first)};
}

FibreImage::FibreImage(const Selection& selection, const std::string& scratch)
    : selection_(selection),
      shares_(Volume::create(scratch + "/shares.nrrd", selection.size(), VoxelType::float32)),
      perLength_(Eigen::Vector3d(selection.spacing().data()).cwiseInverse()) {
  Volume plain = Volume::create(scratch + "/plain.nrrd", selection.size(), VoxelType::uint8);
  forEachInParallel(selection.size(), [&](const Extent& /*voxel*/, Index offset) {
    plain.setIndex(offset, selection.holds(offset) ? 1 : 0);
  });
  Progress unheard(selection.size()[2], [](double /*fraction*/) {});
  gaussian(plain, 0.5, shares_, unheard);
}

Eigen::Vector3d FibreImage::placeOf(const Extent& voxel) const {
  return Eigen::Matrix<Index, 3, 1>(voxel.data()).cast<double>().cwiseQuotient(perLength_);
}

Extent FibreImage::voxelAt(const Eigen::Vector3d& place) const {
  const Eigen::Vector3d steps = place.cwiseProduct(perLength_);
  return {std::lround(steps[0]), std::lround(steps[1]), std::lround(steps[2])};
}

bool FibreImage::sees(const Eigen::Vector3d& place) const {
  const Extent own = voxelAt(place);
  return isWithin(own, shares_.size()) && !selection_.isOutside(offsetOf(shares_.size(), own[0], own[1], own[2]));
}

float FibreImage::at(const Eigen::Vector3d& place) const {
  const Extent& size = shares_.size();
  const auto* corner = shares_.values<float>();
  std::array<float, 3> shares{};
  Extent strides = {1, size[0], size[0] * size[1]};
  for (int axis = 0; axis < 3; ++axis) {
    const double steps = std::clamp(place[axis] * perLength_[axis], 0.0, static_cast<double>(size[axis] - 1));
    const auto whole = static_cast<Index>(steps);
    shares[axis] = static_cast<float>(steps - static_cast<double>(whole));
    corner += whole * strides[axis];
    if (whole + 1 == size[axis]) strides[axis] = 0;
  }
  const auto mix = [&](int axis, float lower, float upper) { return lower + shares[axis] * (upper - lower); };
  const auto line = [&](Index offset) { return mix(0, corner[offset], corner[offset + strides[0]]); };
  const auto plane = [&](Index offset) { return mix(1, line(offset), line(offset + strides[1])); };
  return mix(2, plane(0), plane(strides[2]));
}

double FibreImage::reach(const FibrePose& ray, double most) const {
  const double step = voxel() / 2;
  float before = at(ray.place);
  for (double way = 0; way < most && before >= 0.5;) {
    way += step;
    const Eigen::Vector3d place = ray.place + way * ray.direction;
    if (!sees(place)) return std::min(most, way - step / 2);
    const float now = at(place);
    if (now < 0.5) return std::min(most, way - step * (0.5 - now) / (before - now));
    before = now;
  }
  return before >= 0.5 ? most : 0;
}

double FibreImage::fit(const FibrePose& pose, double radius, double behind, double ahead) const {
  constexpr int kSections = 7;
  const std::array<Eigen::Vector3d, 12> spokes = spokesOf(pose.direction);
  double sum = 0;
  for (int section = 0; section < kSections; ++section) {
    const Eigen::Vector3d centre = pose.place + std::lerp(-behind, ahead, (section + 0.5) / kSections) * pose.direction;
    // Both rings lie on the slope of the wall, where a shift shows most. The sections take the spokes in turn.
    for (std::size_t spoke = section % 2; spoke < spokes.size(); spoke += 2)
      sum += at(centre + 0.65 * radius * spokes[spoke]) - 0.8 * at(centre + 1.35 * radius * spokes[spoke]);
  }
  return sum / (6 * kSections);
}

std::array<double, 12> FibreImage::wallsAround(const FibrePose& pose, double radius) const {
  std::array<double, 12> walls{};
  std::ranges::transform(spokesOf(pose.direction), walls.begin(), [&](const Eigen::Vector3d& spoke) {
    return sees(pose.place + 1.5 * radius * spoke) ? reach({pose.place, spoke}, 2 * radius) : 2 * radius;
  });
  return walls;
}

}  // namespace tomomech
