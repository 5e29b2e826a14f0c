#pragma once
#include "geometry/designs/frame.h"

namespace tomomech {

enum class SheetKind { gyroid, schwarz };

/// An endless wall of even thickness around a triply periodic surface, in its nodal form (von Schnering and Nesper
/// 1991). Schwarz is the primitive surface.
struct Sheet {
  SheetKind kind;
  double cellSize, thickness;

  /// Negative inside.
  [[nodiscard]] double distance(const Point& point) const;
};

}  // namespace tomomech
