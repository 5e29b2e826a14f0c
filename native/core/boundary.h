#pragma once
#include "core/extent.h"

namespace tomomech {

/// For one component of a field, whether it is held at zero on the two faces across each axis: a Dirichlet
/// condition. Otherwise it is free, which is a Neumann condition.
using DirichletFaces = std::array<bool, 3>;

/// What holds the faces of the volume.
struct Boundary {
  enum class Kind {
    periodic,
    mirror,   ///< The volume is one eighth of its reflection along all three axes, which is periodic.
    bonded,   ///< A specimen with free sides, whose ends stick to two platens.
    sliding,  ///< The same, with ends that slide on them.
  };
  Kind kind = Kind::periodic;
  int axis = 2;  ///< Of a specimen.

  [[nodiscard]] bool isPeriodic() const { return kind == Kind::periodic; }
  [[nodiscard]] bool isSpecimen() const { return kind == Kind::bonded || kind == Kind::sliding; }

  /// Opposite faces have nodes of their own unless they are joined. The solvers treat every grid as periodic, so the
  /// cells between those nodes are empty.
  [[nodiscard]] Extent nodesOf(const Extent& cells) const {
    return isPeriodic() ? cells : Extent{cells[0] + 1, cells[1] + 1, cells[2] + 1};
  }

  /// The axes whose reflection turns a load over, as bits. Loads that differ in these do no work on each other.
  /// `strain` is a Voigt entry; any other number is a load without direction.
  [[nodiscard]] unsigned oddAxes(int components, int strain) const {
    if (isPeriodic()) return 0;
    if (components == 1) return 1U << static_cast<unsigned>(strain);
    return strain >= 3 && strain < 6 ? 7U ^ 1U << static_cast<unsigned>(strain - 3) : 0;
  }

  [[nodiscard]] DirichletFaces dirichletFaces(int components, int component, int strain) const {
    DirichletFaces held{};
    for (int across = 0; across < 3; ++across) {
      const bool normal = components == 3 && component == across;
      if (isSpecimen()) {
        held[across] = across == axis && (kind == Kind::bonded || normal || components == 1);
      } else {
        held[across] = normal != ((oddAxes(components, strain) >> across & 1U) != 0);
      }
    }
    return held;
  }
};

}  // namespace tomomech
