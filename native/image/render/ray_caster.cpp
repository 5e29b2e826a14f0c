#include "image/render/ray_caster.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "core/window.h"
#include "image/render/smooth_solid.h"

namespace tomomech {
namespace {

using Colour = std::array<double, 3>;

/// Holds every voxel that is not empty, and one more on each side, through which a ray enters.
Window filledPart(const Volume& volume) {
  const Extent& size = volume.size();
  Window part{size, {0, 0, 0}};
  const auto* value = volume.values<float>();
  Window{{0, 0, 0}, size}.forEach([&](const Extent& voxel) {
    if (std::isnan(value[offsetOf(size, voxel[0], voxel[1], voxel[2])])) return;
    for (int axis = 0; axis < 3; ++axis) {
      part.first[axis] = std::min(part.first[axis], std::max<Index>(0, voxel[axis] - 1));
      part.end[axis] = std::max(part.end[axis], std::min(size[axis], voxel[axis] + 2));
    }
  });
  return part;
}

class RayCaster {
 public:
  RayCaster(const Volume& volume, const Scene& scene)
      : volume_(volume),
        scene_(scene),
        cutFrom_{scene.forward[0] > 0, scene.forward[1] > 0, scene.forward[2] > 0},
        solid_(volume, scene.cutAway ? &cutFrom_ : nullptr),
        filled_(filledPart(volume)) {}

  /// The colour seen at a position in pixels from the picture's centre.
  [[nodiscard]] std::optional<Colour> trace(double across, double upward) const {
    // In voxels: the ray is origin + distance × direction.
    Eigen::Vector3d origin;
    Eigen::Vector3d direction;
    double entry = -std::numeric_limits<double>::infinity();
    double exit = -entry;
    for (int axis = 0; axis < 3; ++axis) {
      const double shift = scene_.pixelSize * (across * scene_.right[axis] + upward * scene_.up[axis]);
      origin[axis] = static_cast<double>(volume_.size()[axis]) / 2 + shift / scene_.spacing[axis];
      direction[axis] = (scene_.forward[axis] == 0 ? 1e-12 : scene_.forward[axis]) / scene_.spacing[axis];
      const double first = (static_cast<double>(filled_.first[axis]) - 0.5 - origin[axis]) / direction[axis];
      const double last = (static_cast<double>(filled_.end[axis]) + 0.5 - origin[axis]) / direction[axis];
      entry = std::max(entry, std::min(first, last));
      exit = std::min(exit, std::max(first, last));
    }
    if (filled_.count() <= 0 || entry >= exit) return std::nullopt;
    const Eigen::Vector3d step = kRayStep * direction.normalized();
    Eigen::Vector3d place = origin + entry * direction;
    for (auto left = static_cast<Index>((exit - entry) * direction.norm() / kRayStep); left > 0; --left) {
      place += step;
      if (solid_.nearness(voxelOf(place)) == 0) continue;
      const float level = solid_.levelAt(place);
      if (level < 0.5) continue;
      const double back = (level - 0.5) / std::max(1e-3F, level - solid_.levelAt(place - step));
      return shade(place - std::min(1.0, back) * step);
    }
    return std::nullopt;
  }

 private:
  /// In voxels. A longer one would miss a single voxel.
  static constexpr double kRayStep = 0.6;

  [[nodiscard]] Extent voxelOf(const Eigen::Vector3d& place) const {
    const auto along = [&](int axis) {
      return std::clamp<Index>(static_cast<Index>(place[axis]), 0, volume_.size()[axis] - 1);
    };
    return {along(0), along(1), along(2)};
  }

  /// Of the nearest voxel that has one. Colours are not mixed, since some stand for states.
  [[nodiscard]] float valueNear(const Eigen::Vector3d& place) const {
    float nearest = NAN;
    double least = INFINITY;
    around(voxelOf(place), {1, 1, 1}, volume_.size()).forEach([&](const Extent& voxel) {
      const float value = volume_.values<float>()[offsetOf(volume_.size(), voxel[0], voxel[1], voxel[2])];
      const double distance =
          (Eigen::Matrix<Index, 3, 1>(voxel.data()).cast<double>().array() + 0.5 - place.array()).square().sum();
      if (!std::isnan(value) && distance < least) std::tie(nearest, least) = std::tie(value, distance);
    });
    return nearest;
  }

  [[nodiscard]] Colour shade(const Eigen::Vector3d& place) const {
    const Eigen::Vector3d forward(scene_.forward.data());
    const Eigen::Vector3d slope = solid_.slopeAt(place);
    const Eigen::Vector3d outward = slope.norm() > 1e-3 ? slope.normalized() : Eigen::Vector3d(-forward);
    const Eigen::Vector3d normal = outward.cwiseQuotient(Eigen::Vector3d(scene_.spacing.data())).normalized();
    const Eigen::Vector3d lamp =
        0.6 * Eigen::Vector3d(scene_.up.data()) - 0.45 * Eigen::Vector3d(scene_.right.data()) - 0.66 * forward;
    const double direct = 0.35 + 0.55 * std::max(0.0, normal.dot(lamp)) + 0.15 * std::max(0.0, -normal.dot(forward));
    const double light = std::min(1.0, direct) * (0.35 + 0.65 * solid_.opennessAt(place, outward));
    const double share = (valueNear(place - outward / 2) - scene_.low) / (scene_.high - scene_.low);
    const auto last = static_cast<double>(scene_.colours.size() - 1);
    const auto& colour = scene_.colours[std::lround((std::isnan(share) ? 0 : std::clamp(share, 0.0, 1.0)) * last)];
    return {light * colour[0], light * colour[1], light * colour[2]};
  }

  const Volume& volume_;
  const Scene& scene_;
  std::array<bool, 3> cutFrom_;
  SmoothSolid solid_;
  Window filled_;
};

/// Four rays a pixel smooth the edges.
void drawPixel(const RayCaster& caster, double across, double upward, std::uint8_t* pixel) {
  Colour sum{};
  int hits = 0;
  for (int ray = 0; ray < 4; ++ray) {
    const auto colour = caster.trace(across + (ray % 2 == 0 ? 0.25 : 0.75), upward - (ray < 2 ? 0.25 : 0.75));
    if (!colour) continue;
    ++hits;
    for (int channel = 0; channel < 3; ++channel) sum[channel] += (*colour)[channel];
  }
  if (hits == 0) return;
  for (int channel = 0; channel < 3; ++channel) pixel[channel] = static_cast<std::uint8_t>(sum[channel] / hits);
  pixel[3] = static_cast<std::uint8_t>(255 * hits / 4);
}

}  // namespace

void castRays(const Volume& volume, const Scene& scene, const std::string& output) {
  Volume picture = Volume::create(output, {scene.width, scene.height, 1}, VoxelType::uint8, 4);
  const RayCaster caster(volume, scene);
#pragma omp parallel for schedule(dynamic)
  for (Index row = 0; row < scene.height; ++row) {
    for (Index column = 0; column < scene.width; ++column) {
      drawPixel(caster, static_cast<double>(2 * column - scene.width) / 2,
                static_cast<double>(scene.height - 2 * row) / 2,
                picture.writable<std::uint8_t>() + 4 * (row * scene.width + column));
    }
  }
}

}  // namespace tomomech
