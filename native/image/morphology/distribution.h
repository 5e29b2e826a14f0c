#pragma once
#include "image/morphology/selection.h"

namespace tomomech {

/// Voxels in the selection, and in the specimen.
using Fraction = std::array<Index, 2>;

/// For each axis, the fraction in each layer across it.
std::array<std::vector<Fraction>, 3> measureProfiles(const Selection& selection);

/// Writes floats on cells of `edge` voxels a side: the selected share of the specimen within `reach` cells of each.
/// NaN where the specimen fills less than half of the cell.
void mapLocalFraction(const Selection& selection, Index edge, Index reach, const std::string& output);

/// How often each pattern of 2 × 2 × 2 voxels occurs inside the specimen. Bit a of a corner's number stands for axis a.
/// Along an axis one voxel long, that voxel counts twice.
std::array<Index, 256> countConfigurations(const Selection& selection);

/// The area of the interface in those patterns, each of which stands for the volume of one voxel.
double areaOfConfigurations(const std::array<Index, 256>& counts, const Spacing& spacing);

/// The shares of the voxels that differ between two layers.
struct Mismatch {
  double faces;       ///< Of the first and the last.
  double neighbours;  ///< The most of any two that lie side by side.
};

std::array<Mismatch, 3> compareFaces(const Volume& classes);

}  // namespace tomomech
