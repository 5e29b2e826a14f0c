#pragma once
#include "fft/line_blocks.h"
#include "fft/transposed_rows.h"

namespace tomomech {

/// The real 3D Fourier transform of a nodal field, in place and unnormalised, cut into stages so that callers can do
/// their own work on each plane or block of z-lines while it is in cache.
///
/// Along x, two rows make one complex line. Its even part is the real part of their spectra, and its odd part gives the
/// imaginary one.
template <class Real, int Components>
class SlabTransform {
 public:
  using Field = NodalField<Real, Components>;

  explicit SlabTransform(const Slab& slab)
      : size_(slab.size()),
        stride_(paddedRow<Real>(size_[0])),
        spectrumLength_(2 * (size_[0] / 2 + 1)),
        alongX_(size_[0]),
        alongY_(size_[1]),
        alongZ_(size_[2]),
        blocks_(slab) {}

  /// Transforms one component of one plane along x and y. Safe to call from the threads of a parallel region.
  void forwardPlane(Real* plane) {
    const Index length = size_[0];
    const Column<Real> line = alongX_.spare(0);
    const Column<Real> waves = alongX_.spare(1);
    const Pack<Real> halfTurnBack = quarterTurn<Real>() / -2;
    workAlongRows<Real>({plane, stride_}, size_[1], line, length, spectrumLength_, [=, this] {
      alongX_.forward(line, waves);
      waves.set(length, waves[0]);
      for (Index wave = 0; 2 * wave <= length; ++wave) {
        const Pack<Real> own = waves[wave];
        const Pack<Real> opposite = waves[length - wave];
        line.set(2 * wave, (own + opposite) / 2);
        line.set(2 * wave + 1, halfTurnBack * swapParts<Real>(own - opposite));
      }
    });
    for (Index x = 0; x < spectrumLength_; x += kLanes<Real>)
      alongY_.forward({plane + x, stride_}, {plane + x, stride_});
  }

  void inversePlane(Real* plane) {
    for (Index x = 0; x < spectrumLength_; x += kLanes<Real>)
      alongY_.inverse({plane + x, stride_}, {plane + x, stride_});
    const Index length = size_[0];
    const Column<Real> line = alongX_.spare(0);
    const Column<Real> waves = alongX_.spare(1);
    workAlongRows<Real>({plane, stride_}, size_[1], line, spectrumLength_, length, [=, this] {
      waves.set(0, line[0]);
      for (Index wave = 1; 2 * wave < length; ++wave) {
        const Pack<Real> real = line[2 * wave];
        const Pack<Real> imaginary = quarterTurn<Real>() * swapParts<Real>(line[2 * wave + 1]);
        waves.set(wave, real + imaginary);
        waves.set(length - wave, real - imaginary);
      }
      if (length % 2 == 0) waves.set(length / 2, line[length]);
      alongX_.inverse(waves, line);
    });
  }

  /// Takes plane-transformed values forward along z, through the filter of LineBlocks and back, and sums what the
  /// filter returns. Real and imaginary parts alternate.
  template <class Filter>
  double filterLines(Field& field, const Filter& filter) {
    return blocks_.filter(
        field, [&](Column<Real> lines, int /*component*/) { alongZ_.forward(lines, lines); }, filter,
        [&](Column<Real> lines, int /*component*/) { alongZ_.inverse(lines, lines); });
  }

 private:
  Extent size_;
  Index stride_, spectrumLength_;
  LineTransform<Real> alongX_, alongY_, alongZ_;
  LineBlocks<Real, Components> blocks_;
};

}  // namespace tomomech
