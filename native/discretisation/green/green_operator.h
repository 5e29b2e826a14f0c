#pragma once
#include <vector>

#include "fft/nodal_transform.h"
#include "parallel/row_field.h"

namespace tomomech {

enum class GreenKind { rotated, filtered, consistent };

/// The strain that a stress field causes in a uniform solid of unit shear modulus, in Fourier space, on Mandel vectors.
/// The rotated operator (Willot 2015) has one direction at each frequency. The filtered and the consistent one
/// (Brisard and Dormieux 2010, 2012) average over the frequency's aliases, and are tabulated.
class GreenOperator {
 public:
  GreenOperator(GreenKind kind, const Extent& size, const Spacing& spacing, double poisson);

  /// The filter of SlabTransform::filterLines, with the normalisation of the transform.
  double operator()(Index first, float* block, Index blockLength) const;

 private:
  struct Alias {
    double wave, weight;
  };

  [[nodiscard]] std::vector<Alias> aliasesOf(int axis, Index frequency) const;
  void tabulate();
  void applyRotated(Index first, float* values, Index blockLength) const;
  void applyTable(Index first, float* values, Index blockLength) const;

  GreenKind kind_;
  Extent size_;
  Spacing spacing_;
  float coupling_, normalisation_;
  std::array<std::vector<std::array<float, 2>>, 3> halfAngles_;  ///< The sine over the edge, and the cosine.
  std::vector<std::array<float, 21>> table_;                     ///< Triangles, with z the fastest axis.
};

}  // namespace tomomech
