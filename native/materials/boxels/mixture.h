#pragma once
#include <vector>

#include "materials/boxels/normals.h"

namespace tomomech {

/// The material index of pores and of loose pieces: exactly zero stiffness.
constexpr int kEmpty = 0;

enum class MixingRule { laminate, voigt, majority, calibrated, power };

/// How a boxel came by its law.
enum class Treatment {
  pure,
  fitted,      ///< Laminate on the normal of one interface.
  thinWall,    ///< Laminate of two phases with several parallel interfaces.
  layered,     ///< Laminate of three or more phases in parallel layers.
  noNormal,    ///< Voigt, since two phases meet in no one direction.
  manyPhases,  ///< Voigt, since three or more phases meet in no one direction.
  voigt,       ///< Voigt by choice.
  majority,
  softened,  ///< Between Voigt and Reuss, with no normal.
};
constexpr int kTreatments = 9;

struct Share {
  int material;
  double fraction;
  // NOLINTNEXTLINE(modernize-use-nullptr): the check mistakes the zero in a defaulted comparison for a pointer.
  auto operator<=>(const Share&) const = default;
};

struct Mixture {
  std::vector<Share> shares;  ///< By rising material index.
  Treatment treatment = Treatment::pure;
  double sharedStrain = 1;  ///< The weight of the volume average (Voigt) in its law.
  Direction normal{};       ///< Of a laminate.
  Direction centre{};       ///< Of a laminate: a point on or near its interface.

  [[nodiscard]] bool hasNormal() const {
    return treatment == Treatment::fitted || treatment == Treatment::thinWall || treatment == Treatment::layered;
  }
};

struct BoxelSettings {
  Extent cells;
  MixingRule solidRule, poreRule;
  bool centroidNormals;
  Index padding;  ///< Voxels added around a boxel for its normal.
  /// Optional: the voxels that hold a second class, as image/segmentation/partial_volume.h writes them.
  const Volume* blend = nullptr;
  std::vector<int> materialOfClass;
  /// Where phases differ greatly, `sharedStrain` is the fraction of the stiffer ones to this power. The rule
  /// `calibrated` looks for a normal there, and `power` does not. Among like solids, `calibrated` gives a boxel without
  /// a normal one half to this power.
  double exponent = 0;
  std::vector<int> weakMaterials;  ///< Those that are far softer than the stiffest.
};

/// For those who ask only for the shares of each boxel.
inline BoxelSettings averagedOn(const Extent& cells) {
  return {cells, MixingRule::voigt, MixingRule::voigt, false, 0, nullptr, {}, 0, {}};
}

/// Says what each boxel of a volume of material indices holds. Nothing is stored: solves and field recovery ask again.
class Boxels {
 public:
  Boxels(const Volume& materials, const Spacing& voxelSpacing, const BoxelSettings& settings);

  [[nodiscard]] const Volume& materials() const { return materials_; }
  [[nodiscard]] const Extent& cells() const { return settings_.cells; }
  [[nodiscard]] const BoxelAxis& axis(int axis) const { return axes_[axis]; }
  [[nodiscard]] const Spacing& voxelSpacing() const { return spacing_; }
  [[nodiscard]] Spacing cellSpacing() const;

  /// Those that a cell holds, wholly or in part.
  [[nodiscard]] Window voxelsOf(const Extent& cell) const {
    return {{axes_[0].first(cell[0]), axes_[1].first(cell[1]), axes_[2].first(cell[2])},
            {axes_[0].end(cell[0]), axes_[1].end(cell[1]), axes_[2].end(cell[2])}};
  }

  /// Whether a cell is one empty voxel, which is quicker to tell than what it holds.
  [[nodiscard]] bool isPlainlyEmpty(const Extent& cell) const {
    if (isGrouped_) return false;
    const Index offset = offsetOf(cells(), cell[0], cell[1], cell[2]);
    return materials_.indexAt(offset) == kEmpty &&
           (settings_.blend == nullptr || settings_.blend->values<std::uint8_t>()[2 * offset + 1] == 0);
  }

  /// Overwrites `mixture`, reusing its memory. Safe to call from many threads.
  void describe(const Extent& cell, Mixture& mixture) const {
    if (!coarsened_) {
      mixture.shares.resize(1);
      mixture.shares[0] = {materials_.indexAt(offsetOf(cells(), cell[0], cell[1], cell[2])), 1};
      mixture.treatment = Treatment::pure;
      mixture.sharedStrain = 1;
    } else {
      describeCoarse(cell, mixture);
    }
  }

 private:
  /// The share of a cell that a voxel fills, times the voxels of the volume.
  [[nodiscard]] Index overlapOf(const Extent& cell, const Extent& voxel) const {
    return axes_[0].overlap(cell[0], voxel[0]) * axes_[1].overlap(cell[1], voxel[1]) *
           axes_[2].overlap(cell[2], voxel[2]);
  }
  /// Adds the shares of a cell with one material or two, with no branch for a rough interface to defeat. False for
  /// more.
  template <class Value>
  bool countFew(const Value* materials, const Extent& cell, const Window& window, std::vector<Share>& shares) const;
  void describeCoarse(const Extent& cell, Mixture& mixture) const;
  [[nodiscard]] Window padded(const Window& window, const Mixture& mixture) const;
  [[nodiscard]] double weakFraction(const Mixture& mixture) const;
  void findNormal(const Window& window, Mixture& mixture) const;

  const Volume& materials_;
  Spacing spacing_;
  BoxelSettings settings_;
  std::array<BoxelAxis, 3> axes_{};
  bool isGrouped_, coarsened_;
};

}  // namespace tomomech
