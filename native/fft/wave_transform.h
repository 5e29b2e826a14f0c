#pragma once
#include <complex>
#include <functional>

#include "fft/fftw.h"
#include "parallel/slab.h"

namespace tomomech {

using Amplitude = std::complex<double>;

/// Real 3D Fourier transforms of a field with any number of components, in double precision. The components are
/// stacked along z in threes, each three in the layout of a NodalField without a spare row.
class WaveTransform {
 public:
  /// Gets a wave's position in the half spectrum and the coefficients of all components, which it may change.
  using Change = std::function<double(const Extent&, Amplitude*)>;
  static constexpr int kMostComponents = 42;

  explicit WaveTransform(const Extent& size);

  [[nodiscard]] const Extent& size() const { return size_; }
  [[nodiscard]] Index stride() const { return stride_; }
  /// Of a field's storage.
  [[nodiscard]] Index length(int components) const {
    return rowStart(3 * static_cast<int>(divideUp(components, 3)), 0, 0);
  }
  [[nodiscard]] Index rowStart(int component, Index y, Index z) const {
    return (((component / 3 * size_[2] + z) * 3 + component % 3) * size_[1] + y) * stride_;
  }

  /// The waves that are kept: the conjugates along x are left out.
  [[nodiscard]] Extent waves() const { return {size_[0] / 2 + 1, size_[1], size_[2]}; }
  /// How many waves of the whole spectrum one of those stands for.
  [[nodiscard]] double multiplicity(const Extent& wave) const { return wave[0] == 0 || isHighest(wave, 0) ? 1 : 2; }
  [[nodiscard]] bool isHighest(const Extent& wave, int axis) const { return 2 * wave[axis] == size_[axis]; }
  [[nodiscard]] bool isHighest(const Extent& wave) const {
    return isHighest(wave, 0) || isHighest(wave, 1) || isHighest(wave, 2);
  }
  /// Periods across the cell. The highest frequency counts as positive.
  [[nodiscard]] Index turns(const Extent& wave, int axis) const {
    return 2 * wave[axis] > size_[axis] ? wave[axis] - size_[axis] : wave[axis];
  }
  /// The phase from one cell to the next.
  [[nodiscard]] double angle(const Extent& wave, int axis) const {
    return angles_[axis] * static_cast<double>(turns(wave, axis));
  }

  /// Transforms the first `inputs` components, lets `change` work on each wave from many threads, and transforms the
  /// first `outputs` back, with zero padding. Other inputs are lost. Returns the sum of what `change` returns, over the
  /// whole spectrum. The coefficient of the first wave is the mean.
  double filter(double* field, int inputs, int outputs, const Change& change) const;

 private:
  /// Takes the waves with one position along y through z, the change, and back.
  double filterSheet(double* field, Index y, int inputs, int outputs, const Change& change, double* sheet) const;

  Extent size_;
  Index stride_;
  Spacing angles_{};
  Plan<double> forwardPlane_, inversePlane_, forwardLines_, inverseLines_;
};

}  // namespace tomomech
