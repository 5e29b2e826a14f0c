#pragma once
#include "core/voigt.h"
#include "fft/wave_transform.h"

namespace tomomech {

/// The Green operator of Moulinec and Suquet 1998, on fields of 3 components (a temperature gradient), 6 (a Mandel
/// strain) or 9 (a displacement gradient, row by row). A field stacks them along z in threes.
///
/// Where an axis of even length has its highest frequency, the operator is the inverse of the reference, which drives
/// the stress to zero there. Derivatives along an axis of length one stay zero even then.
class SpectralGreen {
 public:
  using Field = NodalField<double, 3>;

  SpectralGreen(const Extent& size, const Spacing& spacing, int components);

  [[nodiscard]] Index planes() const { return size_[2] * components_ / 3; }
  template <class Stack>
  [[nodiscard]] auto* row(Stack& field, int component, Index y, Index z) const {
    return field.row(component / 3 * size_[2] + z, component % 3, y);
  }

  /// From a stress to a compatible strain of zero mean, in place. Returns the sum of that strain's products with the
  /// reference's stress under it, which equals those with the given stress but suffers no cancellation.
  double apply(Field& field, const Lame& reference) const;

  /// From a compatible strain to the displacements or the temperature of the cells' corners, in place.
  void integrate(Field& field) const;

 private:
  using Number = Amplitude;
  using Tensor = std::array<std::array<Number, 3>, 3>;

  struct Wave {
    Spacing direction;  ///< Of unit length, or zero.
    double length;
    double halfCell;  ///< The phase from a cell's first corner to its centre.
    bool highest;
  };

  [[nodiscard]] Wave waveAt(const Extent& index) const;
  /// Transforms the field, lets `change` work on the components at each wave, transforms back, and sums its returns.
  double filter(Field& field, const std::function<double(const Wave&, Number*)>& change) const;
  [[nodiscard]] Tensor unpack(const Number* values) const;
  void pack(const Tensor& tensor, Number* values) const;
  [[nodiscard]] Tensor compliantStrain(const Tensor& stress, const Lame& reference) const;
  [[nodiscard]] Tensor compatibleStrain(const Tensor& stress, const Spacing& normal, const Lame& reference) const;

  Extent size_;
  Spacing spacing_;
  int components_;
  WaveTransform transform_;
};

}  // namespace tomomech
