#pragma once
#include "core/boundary.h"
#include "core/voigt.h"

namespace tomomech {

enum class SchemeKind {
  hourglass,  ///< Trilinear elements with one material point, and hourglass control.
  rotated,    ///< The same without that control (Willot 2015).
  hex8,  ///< Trilinear elements with eight points. At small strain they share their change of volume (Hughes 1980).
  staggered,  ///< Displacements on the faces, and eight sub-cells (Ospald, Schneider and Kabel 2016).
  spectral,   ///< Trigonometric polynomials (Moulinec and Suquet 1998).
};

struct SchemeSettings {
  SchemeKind kind;
  Extent cells;
  Spacing spacing;
  Boundary boundary;  ///< The staggered and spectral schemes are periodic.
  bool finite;

  [[nodiscard]] int points() const { return kind == SchemeKind::hex8 || kind == SchemeKind::staggered ? 8 : 1; }
};

/// The uniform material whose inverse preconditions a solve.
struct Reference {
  Lame elastic;
  double hourglass;  ///< The stiffness of the hourglass modes, in MPa.
};

}  // namespace tomomech
