#include "image/ray_caster.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "boxels/boxel_grid.h"

namespace tomomech {
namespace {

using Colour = std::array<double, 3>;

class RayCaster {
 public:
  RayCaster(const Volume& volume, const Scene& scene) : volume_(volume), scene_(scene), size_(volume.size()) {}

  /// The colour seen at a position in pixels from the picture's centre.
  [[nodiscard]] std::optional<Colour> trace(double across, double upward) const {
    // In voxel units: the ray is origin + distance × direction.
    Point origin{};
    Point direction{};
    double entry = -std::numeric_limits<double>::infinity();
    int face = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const auto length = static_cast<double>(size_[axis]);
      const double shift = scene_.pixelSize * (across * scene_.right[axis] + upward * scene_.up[axis]);
      origin[axis] = length / 2 + shift / scene_.spacing[axis];
      direction[axis] = (scene_.forward[axis] == 0 ? 1e-12 : scene_.forward[axis]) / scene_.spacing[axis];
      const double distance = ((direction[axis] > 0 ? 0 : length) - origin[axis]) / direction[axis];
      if (distance > entry) face = axis;
      entry = std::max(entry, distance);
    }
    Extent voxel{};
    for (int axis = 0; axis < 3; ++axis) voxel[axis] = std::lround(std::floor(origin[axis] + entry * direction[axis]));
    voxel[face] = direction[face] > 0 ? 0 : size_[face] - 1;

    // Voxel by voxel (Amanatides and Woo 1987).
    bool onCut = true;
    while (inside(voxel)) {
      const bool removed = isCutAway(voxel);
      if (!removed && !std::isnan(valueAt(voxel))) return shade(voxel, face, onCut);
      onCut = removed;
      Point exits{};
      for (int axis = 0; axis < 3; ++axis) {
        exits[axis] =
            (static_cast<double>(voxel[axis] + (direction[axis] > 0 ? 1 : 0)) - origin[axis]) / direction[axis];
      }
      face = static_cast<int>(std::min_element(exits.begin(), exits.end()) - exits.begin());
      voxel[face] += direction[face] > 0 ? 1 : -1;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool inside(const Extent& voxel) const { return fitsIn({voxel, {1, 1, 1}, {1, 1, 1}}, size_); }

  [[nodiscard]] bool isCutAway(const Extent& voxel) const {
    bool near = scene_.cutAway;
    for (int axis = 0; axis < 3; ++axis) near = near && (2 * voxel[axis] < size_[axis]) == (scene_.forward[axis] > 0);
    return near;
  }

  [[nodiscard]] float valueAt(Extent voxel) const {
    for (int axis = 0; axis < 3; ++axis) voxel[axis] = std::clamp<Index>(voxel[axis], 0, size_[axis] - 1);
    return volume_.values<float>()[offsetOf(size_, voxel[0], voxel[1], voxel[2])];
  }

  /// Towards the empty voxels nearby, which smooths the steps of the voxel surface.
  [[nodiscard]] Point surfaceNormal(const Extent& voxel) const {
    Point normal{};
    Window{{-2, -2, -2}, {3, 3, 3}}.forEach([&](const Extent& step) {
      if (!std::isnan(valueAt({voxel[0] + step[0], voxel[1] + step[1], voxel[2] + step[2]}))) return;
      for (int axis = 0; axis < 3; ++axis) normal[axis] += static_cast<double>(step[axis]) / scene_.spacing[axis];
    });
    return normal;
  }

  [[nodiscard]] Colour shade(const Extent& voxel, int face, bool onCut) const {
    Point normal = onCut ? Point{} : surfaceNormal(voxel);
    if (normal == Point{}) normal[face] = scene_.forward[face] > 0 ? -1 : 1;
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

  const Volume& volume_;
  const Scene& scene_;
  Extent size_;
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
