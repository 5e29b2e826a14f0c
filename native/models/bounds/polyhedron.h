#pragma once
#include <vector>

#include "fft/wave_transform.h"

namespace tomomech {

/// The exact Fourier coefficients of a polyhedron in a periodic box (Nguyen 2019). It may reach beyond the box.
class Polyhedron {
 public:
  /// The corners of each face run counter-clockwise, seen from outside. `mostTurns` limits the waves that are asked
  /// for.
  Polyhedron(const std::vector<std::vector<Spacing>>& faces, const Spacing& lengths, Index mostTurns);

  /// The mean over the box of exp(−i ξ·x) inside the polyhedron, for these numbers of periods along the axes.
  [[nodiscard]] Amplitude coefficient(const Extent& turns) const;

 private:
  struct Corner {
    Spacing edge;     ///< From the corner before.
    Spacing outward;  ///< The edge times the normal.
    /// For each axis, exp(−i ξ x) for the numbers of periods from −`mostTurns` on.
    std::array<std::vector<Amplitude>, 3> phases;
  };
  struct Face {
    Spacing normal, centroid;
    double area, perimeter;
    std::vector<Corner> corners;
  };

  /// The integral of exp(−i ξ·x) over a face.
  [[nodiscard]] Amplitude integral(const Face& face, const Extent& turns, const Spacing& wave) const;

  std::vector<Face> faces_;
  Spacing lengths_;
  Index mostTurns_;
};

}  // namespace tomomech
