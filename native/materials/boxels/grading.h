#pragma once
#include <cmath>
#include <optional>

#include "materials/boxels/mixture.h"

namespace tomomech {

/// Factors on the law of a mixed boxel: on the stress that its solids give, on the strain that they get, and on the
/// plastic strain by which they harden.
struct Weakening {
  double stress = 1, strain = 1, hardening = 1;
  /// The mean stress at which its pores grow or collapse, over the yield stress. It is that of the solid.
  double pressure = INFINITY;
};

/// What a boxel amounts to beside the strongest solid that it holds.
struct Grade {
  int material = kEmpty;
  double stiffness = 1, strength = 1;  ///< Over those of that solid.
  double fill = 1;                     ///< The share of the boxel that is solid.
  double pressure = INFINITY;          ///< As in Weakening, for the whole boxel.
};

/// How far mixed boxels fall short of their volume average, beyond elasticity. Each property is that average, times
/// its ratio to the strongest solid's to some power. The powers come from parts of the scan that are solved twice.
struct Grading {
  /// By material, and zero for empty space. Only their ratios count. A strength may be infinite.
  std::vector<double> stiffnesses, strengths;
  /// The axes across which a thin layer would cut the load's way.
  std::array<bool, 3> loaded;
  double stiffnessExponent = 0, strengthExponent = 0, hardeningExponent = 0;

  /// The volume averages. A solid of infinite strength takes a boxel that it fills more than half of, and is otherwise
  /// left out. Beside them, the strength across a thin, weak layer, if one crosses the boxel.
  [[nodiscard]] std::pair<Grade, std::optional<double>> averageOf(const Boxels& boxels, const Extent& cell,
                                                                  const Mixture& mixture) const;
  /// Applies the powers, and the layer.
  [[nodiscard]] Grade calibrated(Grade average, std::optional<double> layer) const;
  /// For a boxel whose solids share its strain.
  [[nodiscard]] Weakening weakeningOf(const Boxels& boxels, const Extent& cell, const Mixture& mixture) const;
};

}  // namespace tomomech
