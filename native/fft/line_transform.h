#pragma once
#include <vector>

#include "core/buffer.h"
#include "core/simd.h"
#include "fft/fftw.h"

namespace tomomech {

/// A pack of complex numbers with the real and the imaginary part of each swapped.
template <class Real>
[[gnu::always_inline]] inline Pack<Real> swapParts(const Pack<Real>& values) {
  return [&]<int... Lane>(std::integer_sequence<int, Lane...>) {
    return pickLanes<Real, (Lane ^ 1)...>(values, values);
  }
  (std::make_integer_sequence<int, kLanes<Real>>());
}

/// Times `swapParts`, this multiplies a pack of complex numbers by i.
template <class Real>
[[gnu::always_inline]] inline Pack<Real> quarterTurn() {
  return []<int... Lane>(std::integer_sequence<int, Lane...>) { return Pack<Real>{Real{Lane % 2 == 0 ? -1 : 1}...}; }
  (std::make_integer_sequence<int, kLanes<Real>>());
}

/// Packs that lie `stride` values apart.
template <class Real>
struct Column {
  Real* first;
  Index stride = kLanes<Real>;

  [[nodiscard]] Pack<Real> operator[](Index row) const { return loadPack(first + row * stride); }
  void set(Index row, const Pack<Real>& values) const { storePack(first + row * stride, values); }
};

/// The unnormalised Fourier transform of the complex lines that lie side by side in a column of packs.
///
/// All lanes take the same steps, so Stockham's scheme (Cochran et al. 1967) fills vectors of any width. The FFTW of a
/// Linux distribution uses narrow ones, and takes several times as long. It is left the lengths with a large prime
/// factor.
template <class Real>
class LineTransform {
 public:
  explicit LineTransform(Index length);

  /// The two columns may be the same. Safe to call from the threads of a parallel region.
  void forward(Column<Real> from, Column<Real> to) { run(from, to, true); }
  void inverse(Column<Real> from, Column<Real> to) { run(from, to, false); }

  /// One of two columns of the calling thread, each a little over a pack longer than a line. Transforms leave them
  /// alone.
  [[nodiscard]] Column<Real> spare(int number) { return scratch(2 + number); }

  struct Stage {
    Index radix, groups, repeats;
    std::vector<Real> roots;     ///< Of an odd radix: a cosine and a sine for each wave and row of the first half.
    std::vector<Real> twiddles;  ///< The same for each group, and each of its outputs.
  };

 private:
  void run(Column<Real> from, Column<Real> to, bool isForward);
  [[nodiscard]] Column<Real> scratch(int number);

  Index length_, scratchLength_;
  Buffer<Real> scratch_;
  std::vector<Stage> stages_;
  Plan<Real> forward_, inverse_;
};

}  // namespace tomomech
