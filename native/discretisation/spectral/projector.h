#pragma once
#include <span>
#include <vector>

#include "core/voigt.h"
#include "discretisation/spectral/quartics.h"
#include "discretisation/spectral/strain_scheme.h"

namespace tomomech {

/// The Green operator of a scheme times its isotropic reference, one wave at a time. It takes any strain to the nearest
/// compatible one, in the energy of the reference.
///
/// A cell holds a Mandel strain, or a temperature gradient, for each of its modes. The first is its mean. An element
/// has its Walsh modes behind that, scaled so that their energies add, and `Nyquist::kept` has the imaginary part.
class Projector {
 public:
  /// The transform must outlive this.
  Projector(const WaveTransform& transform, const Spacing& spacing, int components, const StrainScheme& scheme,
            const Lame& reference);

  [[nodiscard]] int modes() const { return static_cast<int>(modes_.size()); }

  /// In place. The mean becomes zero, except for the entries whose bits are set in `freeMeans`.
  void project(const Extent& wave, Amplitude* strains, unsigned freeMeans) const;
  /// From a compatible strain to the displacements of the cells' first corners, in place.
  void integrate(const Extent& wave, Amplitude* strains) const;

 private:
  using Motion = std::array<Amplitude, 3>;
  /// The factors that differentiate each component along each axis.
  using Slopes = std::array<Motion, 3>;

  /// Factors of one axis: the exact derivative, and the difference and the mean of a node and the next.
  struct Factors {
    double exact;
    Amplitude difference, mean;
  };

  [[nodiscard]] Slopes slopesOf(const Extent& wave, unsigned mode) const;
  [[nodiscard]] Amplitude elementSlope(const Extent& wave, unsigned mode, int axis) const;
  [[nodiscard]] Slopes stressOf(const Amplitude* strain) const;
  /// The displacement whose strains are nearest to the given ones, which has one set of slopes for each mode.
  [[nodiscard]] Motion nearestMotion(std::span<const Slopes> slopes, const Amplitude* strains) const;
  void projectModes(std::span<const Slopes> slopes, Amplitude* strains) const;
  void projectOnEntries(unsigned entries, Amplitude* strain) const;
  void projectComplex(const Extent& wave, Amplitude* strains) const;
  void applyVoxelAverage(const Extent& wave, Amplitude* strain) const;

  const WaveTransform& transform_;
  Spacing spacing_;
  int components_, entries_;
  StrainScheme scheme_;
  double lambda_;  ///< Of the reference, over its shear modulus.
  std::vector<unsigned> modes_;
  unsigned varying_ = 0;  ///< The entries that hold a derivative along an axis of more than one cell, as bits.
  std::array<std::vector<Factors>, 3> factors_;
  std::vector<Quartics> averages_;
};

}  // namespace tomomech
