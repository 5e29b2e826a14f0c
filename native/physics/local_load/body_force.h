#pragma once
#include <vector>

#include "materials/boxels/majority.h"

namespace tomomech {

/// A body force of compact support. With φ = (1 − r²/a²)⁴, the shapes are −M·∇φ, −a² M·∇Δφ, and in a slab
/// sin(π n·x/a) M·n / a. Lengths are in the cells' shortest edges.
struct BodyLoad {
  enum class Shape { dipole, compact, sine };

  Shape shape;
  double radius;
  std::array<Spacing, 3> moment;  ///< M, a symmetric stress.
  Spacing normal;                 ///< n.
};

struct CellForce {
  Extent cell;
  Spacing force;  ///< For each volume.
};

/// The load about the centre of a cell, on the solid cells only, with no net force or moment. What is taken out to
/// balance it lies within its support. The compact shape has no first moment at all.
std::vector<CellForce> balancedForces(const BodyLoad& load, const Extent& centre, const PlainCells& cells);

}  // namespace tomomech
