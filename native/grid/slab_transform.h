#pragma once
#include <omp.h>

#include <algorithm>
#include <cstring>

#include "grid/fftw.h"
#include "grid/shared_lines.h"

namespace tomomech {

/// Values across a block of z-lines.
template <class Real>
constexpr Index kBlockWidth = kBlockBytes / sizeof(Real);

/// Timing the candidate plans takes longer than a whole small solve.
inline unsigned planningEffort(const Extent& size) { return pointCount(size) > 500'000 ? FFTW_MEASURE : FFTW_ESTIMATE; }

/// Takes a field's z-lines through `work(first, block)` in blocks, and sums what that returns. `first` is the offset of
/// the block's first value within a component's plane. The block is ordered component, z, offset, with `blockLength`
/// values for each component, in the memory that `scratch()` gives the thread. Values past the plane's end are zero.
template <class Real, int Components, class Scratch, class Work>
double filterBlocks(const Slab& slab, NodalField<Real, Components>& field, Index blockLength, const Scratch& scratch,
                    const Work& work) {
  constexpr Index kWidth = kBlockWidth<Real>;
  const Index planeLength = field.planeLength() / Components;
  if (slab.isShared()) {
    constexpr Index kBytes = sizeof(Real);
    return slab.sum(filterSharedBlocks(
        slab, {reinterpret_cast<std::byte*>(field.plane(0)), Components, planeLength * kBytes, blockLength * kBytes},
        [&] { return reinterpret_cast<std::byte*>(scratch()); },
        [&](Index first, std::byte* block) { return work(first / kBytes, reinterpret_cast<Real*>(block)); }));
  }
  double total = 0;
#pragma omp parallel for schedule(static) reduction(+ : total)
  for (Index first = 0; first < planeLength; first += kWidth) {
    Real* const block = scratch();
    const Index width = std::min(kWidth, planeLength - first);
    // A copy of known length compiles to a few vector moves; a call to memcpy would cost more than the copy.
    const auto copy = [&](const Real* from, Real* to) {
      width == kWidth ? std::memcpy(to, from, kWidth * sizeof(Real)) : std::memcpy(to, from, width * sizeof(Real));
    };
    if (width < kWidth) std::fill_n(block, Components * blockLength, Real{0});
    for (int component = 0; component < Components; ++component) {
      for (Index z = 0; z < slab.planes(); ++z)
        copy(field.row(z, component, 0) + first, block + component * blockLength + z * kWidth);
    }
    total += work(first, block);
    for (int component = 0; component < Components; ++component) {
      for (Index z = 0; z < slab.planes(); ++z)
        copy(block + component * blockLength + z * kWidth, field.row(z, component, 0) + first);
    }
  }
  return total;
}

/// The real 3D Fourier transform of a nodal field, in place and unnormalised, cut into stages so that callers can do
/// their own work on each plane or block of z-lines while it is in cache.
template <class Real, int Components>
class SlabTransform {
 public:
  using Field = NodalField<Real, Components>;

  explicit SlabTransform(const Slab& slab)
      : slab_(slab),
        blockLength_(slab.size()[2] * kBlockWidth<Real>),
        blocks_(omp_get_max_threads() * scratchLength()) {
    const Extent& size = slab.size();
    const unsigned effort = planningEffort(size);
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
      constexpr int lines = kBlockWidth<Real> / 2;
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
  /// `filter(first, block, blockLength)` gets the blocks of `filterBlocks`. Real and imaginary parts alternate.
  template <class Filter>
  double filterLines(Field& field, const Filter& filter) {
    const auto transform = [&](const Plan<Real>& plan, Real* block) {
      for (Real* lines = block; lines != block + scratchLength(); lines += blockLength_)
        Library::complex(plan.get(), asComplex(lines), asComplex(lines));
    };
    return filterBlocks(
        slab_, field, blockLength_, [&] { return blocks_.data() + omp_get_thread_num() * scratchLength(); },
        [&](Index first, Real* block) {
          transform(forwardLines_, block);
          const double product = filter(first, block, blockLength_);
          transform(inverseLines_, block);
          return product;
        });
  }

 private:
  using Library = Fftw<Real>;

  static auto* asComplex(Real* values) { return reinterpret_cast<typename Library::Complex*>(values); }

  [[nodiscard]] Index scratchLength() const { return Components * blockLength_; }

  Slab slab_;
  Index blockLength_;
  Buffer<Real> blocks_;
  Plan<Real> forwardPlane_, inversePlane_, forwardLines_, inverseLines_;
};

}  // namespace tomomech
