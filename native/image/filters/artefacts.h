#pragma once
#include "image/filters/planes.h"

namespace tomomech {

/// The standard deviation of the noise, from the median difference of voxels two apart. Edges are too rare to count.
double estimateNoise(const Volume& volume);

/// How the grey value of the main solid varies across a slice: a polynomial of the fourth degree in x and y.
struct Cupping {
  std::vector<double> coefficients;
  double dark = 0;                      ///< The grey value of pores and air.
  double usual = 0, low = 0, high = 0;  ///< The fit's median and range over the solid.
  double bulk = 0;                      ///< The share of the solid that lies clear of its edges, and so took part.

  /// The range over the contrast.
  [[nodiscard]] double depth() const { return usual > dark ? (high - low) / (usual - dark) : 0; }
};

/// Fits the commonest phase above the threshold, where it is free of edges.
Cupping fitCupping(const Volume& volume, double threshold);

/// Scales each voxel's contrast against the dark phase so that the solid is even.
void flatten(const Volume& input, const Cupping& cupping, Volume& output);

/// Removes from each slice what stands out from its radial surroundings at most angles about the centre.
/// Rings up to `width` voxels wide go; steps, such as the edge of a centred cylinder, stay.
void removeRings(const Volume& input, const std::array<double, 2>& centre, Index width, Volume& output,
                 Progress& progress);

/// Each value becomes `sum` less itself.
void invert(const Volume& input, float sum, Volume& output);

}  // namespace tomomech
