#pragma once
#include <vector>

#include "core/voigt.h"
#include "core/window.h"
#include "fft/wave_transform.h"

namespace tomomech {

/// Where displacements are wanted. `plain` is the continuous operator at the centres, which rings.
enum class Sampling { centres, corners, plain };

/// The displacement that a stress C : ε* causes in a uniform solid, if it is uniform in each cubic voxel: the
/// continuous operator, summed over the aliases of each wave (Eloh et al. 2018). Lengths are in voxels.
class PeriodisedOperator {
 public:
  /// `aliases` are summed on each side of a wave, along each axis.
  PeriodisedOperator(const WaveTransform& transform, const Moduli& stiffness, Sampling sampling, int aliases);

  /// From the six components of the stress to the three of the displacement, in place. A corner is the last of its
  /// voxel.
  void apply(const Extent& wave, Amplitude* values) const;

 private:
  /// The aliases of one frequency of one axis, padded with zero weights to whole packs.
  struct Aliases {
    Aliases(double angle, bool highest, Sampling sampling, int reach);

    std::vector<double> waves, weights;
    std::size_t count = 0;
    Amplitude phase = 1;
  };

  Moduli stiffness_;
  std::array<std::vector<Aliases>, 3> aliases_;
};

/// The voxels around its source that the patch corrects.
inline constexpr Window kPatchWindow{{-3, -3, -3}, {4, 4, 4}};

/// What the displacement of a voxel's eigenstrain lacks of that of the same slip on a flat sheet through its centre.
/// The sheet lies on the plane {111} with the signs of `normal`. The result is in the order of `kPatchWindow`.
std::vector<Spacing> subVoxelPatch(const Moduli& stiffness, const Spacing& normal, const Voigt& stress);

}  // namespace tomomech
