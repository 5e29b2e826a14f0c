#pragma once
#include <cmath>
#include <optional>

#include "geometry/designs/mesh.h"
#include "geometry/designs/sheet.h"
#include "geometry/designs/struts.h"

namespace tomomech {

/// A designed part: the union of its struts, its sheet and its mesh, less its cavities.
struct Solid {
  Struts struts, cavities;
  std::optional<Sheet> sheet;
  /// Where the sheet is cut off. Without it, the sheet is endless.
  std::optional<Bounds> sheetBounds;
  std::optional<Mesh> mesh;

  /// To the surface, and negative inside.
  [[nodiscard]] double distance(const Point& point) const;

  /// Calls `visit(voxel, distance)` on every voxel of a frame, in which the solid has this pose. The distance is exact
  /// up to `reach`; beyond that, only its sign is. Each slice stays with one thread.
  template <class Visit>
  void sweep(const Frame& frame, const Pose& pose, double reach, const Visit& visit) const {
    // Far from a sheet, a distance may be a little too long.
    constexpr double kCaution = 0.7;
#pragma omp parallel for schedule(dynamic)
    for (Index z = 0; z < frame.size[2]; ++z) {
      for (Index y = 0; y < frame.size[1]; ++y) {
        double known = 0;
        double clearance = 0;
        for (Index x = 0; x < frame.size[0]; ++x) {
          clearance -= frame.spacing[0];
          if (clearance <= reach) {
            known = distance(pose.toDesign(frame.centreOf({x, y, z})));
            clearance = kCaution * std::abs(known);
          }
          visit(Extent{x, y, z}, known);
        }
      }
    }
  }
};

/// By how much the surface must move outward for the solid to fill this share of the box.
double offsetForDensity(const Solid& solid, const Bounds& box, double density);

}  // namespace tomomech
