#include "image/render/ray_caster.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "core/boxel_axis.h"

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

/// Each thread needs its own.
class RayCaster {
 public:
  RayCaster(const Volume& volume, const Scene& scene, const Window& filled)
      : values_(volume.values<float>()), scene_(scene), size_(volume.size()), filled_(filled) {}

  /// The colour seen at a position in pixels from the picture's centre.
  [[nodiscard]] std::optional<Colour> trace(double across, double upward) {
    // In voxel units: the ray is origin + distance × direction.
    ScenePoint origin{};
    ScenePoint direction{};
    double entry = -std::numeric_limits<double>::infinity();
    int face = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const auto length = static_cast<double>(size_[axis]);
      const double shift = scene_.pixelSize * (across * scene_.right[axis] + upward * scene_.up[axis]);
      origin[axis] = length / 2 + shift / scene_.spacing[axis];
      direction[axis] = (scene_.forward[axis] == 0 ? 1e-12 : scene_.forward[axis]) / scene_.spacing[axis];
      const auto near = static_cast<double>(direction[axis] > 0 ? filled_.first[axis] : filled_.end[axis]);
      const double distance = (near - origin[axis]) / direction[axis];
      if (distance > entry) face = axis;
      entry = std::max(entry, distance);
    }
    Extent voxel{};
    for (int axis = 0; axis < 3; ++axis) voxel[axis] = std::lround(std::floor(origin[axis] + entry * direction[axis]));
    voxel[face] = direction[face] > 0 ? filled_.first[face] : filled_.end[face] - 1;
    if (!inside(voxel, 0) || !inside(voxel, 1) || !inside(voxel, 2)) return std::nullopt;

    // Voxel by voxel (Amanatides and Woo 1987).
    ScenePoint exits{};
    ScenePoint strides{};
    for (int axis = 0; axis < 3; ++axis) {
      exits[axis] = (static_cast<double>(voxel[axis] + (direction[axis] > 0 ? 1 : 0)) - origin[axis]) / direction[axis];
      strides[axis] = 1 / std::abs(direction[axis]);
    }
    bool onCut = true;
    while (inside(voxel, face)) {
      const bool removed = isCutAway(voxel);
      if (!removed && !std::isnan(values_[offsetOf(size_, voxel[0], voxel[1], voxel[2])]))
        return shade(voxel, face, onCut);
      onCut = removed;
      face = static_cast<int>(std::min_element(exits.begin(), exits.end()) - exits.begin());
      voxel[face] += direction[face] > 0 ? 1 : -1;
      exits[face] += strides[face];
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool inside(const Extent& voxel, int axis) const {
    return voxel[axis] >= filled_.first[axis] && voxel[axis] < filled_.end[axis];
  }

  [[nodiscard]] bool isCutAway(const Extent& voxel) const {
    bool near = scene_.cutAway;
    for (int axis = 0; axis < 3; ++axis) near = near && (2 * voxel[axis] < size_[axis]) == (scene_.forward[axis] > 0);
    return near;
  }

  [[nodiscard]] float valueAt(Extent voxel) const {
    for (int axis = 0; axis < 3; ++axis) voxel[axis] = std::clamp<Index>(voxel[axis], 0, size_[axis] - 1);
    return values_[offsetOf(size_, voxel[0], voxel[1], voxel[2])];
  }

  /// Towards the empty voxels nearby, which smooths the steps of the voxel surface.
  [[nodiscard]] ScenePoint surfaceNormal(const Extent& voxel) const {
    ScenePoint normal{};
    Window{{-2, -2, -2}, {3, 3, 3}}.forEach([&](const Extent& step) {
      if (!std::isnan(valueAt({voxel[0] + step[0], voxel[1] + step[1], voxel[2] + step[2]}))) return;
      for (int axis = 0; axis < 3; ++axis) normal[axis] += static_cast<double>(step[axis]) / scene_.spacing[axis];
    });
    return normal;
  }

  [[nodiscard]] Colour shade(const Extent& voxel, int face, bool onCut) {
    if (!onCut && voxel != lastVoxel_) {
      lastVoxel_ = voxel;
      lastNormal_ = surfaceNormal(voxel);
    }
    ScenePoint normal = onCut ? ScenePoint{} : lastNormal_;
    if (normal == ScenePoint{}) normal[face] = scene_.forward[face] > 0 ? -1 : 1;
    double facing = 0;
    for (int axis = 0; axis < 3; ++axis) {
      facing += normal[axis] * (0.5 * scene_.up[axis] - 0.3 * scene_.right[axis] - 0.81 * scene_.forward[axis]);
    }
    const double light = 0.5 + 0.5 * std::max(0.0, facing / std::hypot(normal[0], normal[1], normal[2]));
    const double share = scene_.high > scene_.low ? (valueAt(voxel) - scene_.low) / (scene_.high - scene_.low) : 0;
    const auto last = static_cast<double>(scene_.colours.size() - 1);
    const auto& colour = scene_.colours[std::lround(std::clamp(share, 0.0, 1.0) * last)];
    return {light * colour[0], light * colour[1], light * colour[2]};
  }

  const float* values_;
  const Scene& scene_;
  Extent size_;
  Window filled_;
  /// Neighbouring rays mostly meet the same voxel.
  Extent lastVoxel_{-1, -1, -1};
  ScenePoint lastNormal_{};
};

/// Four rays a pixel smooth the edges.
void drawPixel(RayCaster& caster, double across, double upward, std::uint8_t* pixel) {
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
  const Window filled = filledPart(volume);
#pragma omp parallel for schedule(dynamic)
  for (Index row = 0; row < scene.height; ++row) {
    RayCaster caster(volume, scene, filled);
    for (Index column = 0; column < scene.width; ++column) {
      drawPixel(caster, static_cast<double>(2 * column - scene.width) / 2,
                static_cast<double>(scene.height - 2 * row) / 2,
                picture.writable<std::uint8_t>() + 4 * (row * scene.width + column));
    }
  }
}

}  // namespace tomomech
