#pragma once
#include <omp.h>

#include <algorithm>
#include <cstring>

#include "grid/fftw.h"
#include "grid/slab.h"

namespace tomomech {

/// The real 3D Fourier transform of a nodal field, in place and unnormalised, cut into stages so that callers can do
/// their own work on each plane or block of z-lines while it is in cache.
template <class Real, int Components>
class SlabTransform {
 public:
  using Field = NodalField<Real, Components>;
  /// Values across a block of z-lines. Real and imaginary parts alternate.
  static constexpr Index kBlockWidth = 256 / sizeof(Real);

  explicit SlabTransform(const Slab& slab)
      : slab_(slab), blockLength_(slab.size()[2] * kBlockWidth), blocks_(omp_get_max_threads() * scratchLength()) {
    const Extent& size = slab.size();
    // Timing the candidate plans takes longer than a whole small solve.
    const unsigned effort = pointCount(size) > 500'000 ? FFTW_MEASURE : FFTW_ESTIMATE;
    Field trial(size, 1);
    Real* real = trial.plane(0);
    const std::array<int, 2> plane = {static_cast<int>(size[1]), static_cast<int>(size[0])};
    const std::array<int, 2> realShape = {plane[0], static_cast<int>(trial.stride())};
    const std::array<int, 2> complexShape = {plane[0], realShape[1] / 2};
    forwardPlane_.reset(Library::planForward(2, plane.data(), 1, real, realShape.data(), 1, 0, asComplex(real),
                                             complexShape.data(), 1, 0, effort));
    inversePlane_.reset(Library::planInverse(2, plane.data(), 1, asComplex(real), complexShape.data(), 1, 0, real,
                                             realShape.data(), 1, 0, effort));
    const auto planLines = [&](int sign) {
      const int length = static_cast<int>(size[2]);
      constexpr int lines = kBlockWidth / 2;
      auto* block = asComplex(blocks_.data());
      return Library::planComplex(1, &length, lines, block, nullptr, lines, 1, block, nullptr, lines, 1, sign, effort);
    };
    forwardLines_.reset(planLines(FFTW_FORWARD));
    inverseLines_.reset(planLines(FFTW_BACKWARD));
  }

  /// Transforms one component of one plane along x and y. Safe to call from many threads.
  void forwardPlane(Real* plane) const { Library::forward(forwardPlane_.get(), plane, asComplex(plane)); }
  void inversePlane(Real* plane) const { Library::inverse(inversePlane_.get(), asComplex(plane), plane); }

  /// Takes plane-transformed values forward along z, through the filter and back, and sums what the filter returns.
  /// `filter(first, block)` gets the offset of the block's first value within a component's plane, and the block's
  /// values ordered component, z-frequency, offset. Values past the end of the plane are zero.
  template <class Filter>
  double filterLines(Field& field, const Filter& filter) {
    const Index planeLength = field.planeLength() / Components;
    const Index planes = slab_.planes();
    double total = 0;
#pragma omp parallel for schedule(static) reduction(+ : total)
    for (Index first = 0; first < planeLength; first += kBlockWidth) {
      Real* const block = blocks_.data() + omp_get_thread_num() * scratchLength();
      const Index width = std::min(kBlockWidth, planeLength - first);
      if (width < kBlockWidth) std::fill_n(block, scratchLength(), Real{0});
      for (int component = 0; component < Components; ++component) {
        Real* const lines = block + component * blockLength_;
        for (Index z = 0; z < planes; ++z) copyRun(field.row(z, component, 0) + first, lines + z * kBlockWidth, width);
        Library::complex(forwardLines_.get(), asComplex(lines), asComplex(lines));
      }
      total += filter(first, block);
      for (int component = 0; component < Components; ++component) {
        Real* const lines = block + component * blockLength_;
        Library::complex(inverseLines_.get(), asComplex(lines), asComplex(lines));
        for (Index z = 0; z < planes; ++z) copyRun(lines + z * kBlockWidth, field.row(z, component, 0) + first, width);
      }
    }
    return slab_.sum(total);
  }

 private:
  using Library = Fftw<Real>;

  static auto* asComplex(Real* values) { return reinterpret_cast<typename Library::Complex*>(values); }

  /// A copy of known length compiles to a few vector moves; a call to memcpy would cost more than the copy.
  static void copyRun(const Real* from, Real* to, Index width) {
    if (width == kBlockWidth) {
      std::memcpy(to, from, kBlockWidth * sizeof(Real));
    } else {
      std::copy_n(from, width, to);
    }
  }

  [[nodiscard]] Index scratchLength() const { return Components * blockLength_; }

  Slab slab_;
  Index blockLength_;
  Buffer<Real> blocks_;
  Plan<Real> forwardPlane_, inversePlane_, forwardLines_, inverseLines_;
};

}  // namespace tomomech
