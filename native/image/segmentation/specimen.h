#pragma once
#include "image/masks/connected_sets.h"

namespace tomomech {

struct PartSettings {
  /// Gaps of up to twice this many voxels are cracks, and wider ones are outside.
  int closing;
  /// Voxels in sealed cavities that were designed, and in pieces of solid that do not belong to the specimen.
  std::vector<Extent> designed, leftOut;
};

/// The solid without its specks, and without the pieces that are `leftOut`.
BitVolume solidBody(const BitVolume& solid, const std::vector<Extent>& leftOut);

/// A part: its solid, its closed voids, the pores that the scan's faces cut, and its narrow cracks. The air around it,
/// and all that a cube too wide for a crack can reach from there, is outside.
BitVolume followSurface(const BitVolume& solid, const PartSettings& settings);

/// The part with the pores that open into its convex `hull`, but without the skin of air that a hull leaves over a flat
/// or rounded face.
BitVolume wrapInEnvelope(const BitVolume& part, const BitVolume& hull);

/// Adds the `air` between an envelope and the tube that it fills. An envelope that lies loosely is left as it is.
/// Returns whether it did.
bool fillTube(BitVolume& envelope, BitVolume air);

/// The air of a porous body that is far wider than its pores, as in a bore.
struct Hollow {
  Index poreWidth;  ///< The median length of its stretches along x, in voxels.
  Index voxels;
};

Hollow findHollow(const BitVolume& air);

}  // namespace tomomech
