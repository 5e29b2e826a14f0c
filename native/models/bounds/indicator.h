#pragma once
#include <vector>

#include "fft/wave_transform.h"
#include "materials/boxels/majority.h"

namespace tomomech {

/// Equal spheres or cubes in a cubic cell of edge one. They must not overlap.
struct RegularArray {
  bool cubes;
  double width;  ///< The diameter, or the edge.
  std::vector<Spacing> centres;
};

/// The Fourier coefficients of the function that is one in a phase and zero outside it.
class Indicator {
 public:
  /// The transform must have the size of the cells, and outlive this.
  Indicator(const WaveTransform& transform, const PlainCells& cells, int material);
  /// Of any function that is uniform in each cell. It is given the offset of a cell.
  Indicator(const WaveTransform& transform, const std::function<double(Index)>& valueAt);
  /// Of the exact shapes, for the waves of the transform below its highest frequency.
  Indicator(const WaveTransform& transform, const RegularArray& array);

  [[nodiscard]] const WaveTransform& transform() const { return transform_; }
  /// For a wave of the transform. Together they give back the values at the cells' centres.
  [[nodiscard]] Amplitude sampled(const Extent& wave) const {
    return coefficients_[offsetOf(transform_.waves(), wave[0], wave[1], wave[2])];
  }
  /// Of the shapes themselves, for any signed numbers of periods. An image is taken as a stack of boxes.
  [[nodiscard]] Amplitude exact(const Extent& turns) const;

 private:
  const WaveTransform& transform_;
  bool boxes_;
  std::vector<Amplitude> coefficients_;
};

}  // namespace tomomech
