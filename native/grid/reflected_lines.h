#pragma once
#include <algorithm>
#include <complex>
#include <numbers>
#include <vector>

#include "grid/buffer.h"
#include "grid/fftw.h"

namespace tomomech {

/// Cosine and sine transforms of `Width` lines that lie side by side, unnormalised.
/// FFTW's own such transforms are not vectorised. So pairs of lines become one complex line, which is reflected to
/// twice its length and goes through a plain FFT.
template <class Real, Index Width>
class ReflectedLines {
 public:
  /// The values lie on the `cells` + 1 nodes, or if `centred` in the cells, with a last entry of zero.
  ReflectedLines(Index cells, bool centred, unsigned effort) : cells_(cells), centred_(centred) {
    Buffer<Real> trial(blockLength());
    const auto plan = [&](int sign) {
      const int length = static_cast<int>(2 * cells);
      constexpr int lines = Width / 2;
      return Fftw<Real>::planComplex(1, &length, lines, asComplex(trial.data()), nullptr, lines, 1,
                                     asComplex(trial.data()), nullptr, lines, 1, sign, effort);
    };
    forward_.reset(plan(FFTW_FORWARD));
    inverse_.reset(plan(FFTW_BACKWARD));
    for (Index wave = 0; wave <= cells; ++wave) {
      const std::complex<double> shift =
          std::polar(1.0, centred ? -std::numbers::pi * static_cast<double>(wave) / static_cast<double>(2 * cells) : 0);
      // A wave that vanishes at all the points must be exactly zero, or it would leak into the paired line.
      twiddles_[0].emplace_back(centred && wave == cells ? 0 : shift);
      twiddles_[1].emplace_back(wave == 0 || (!centred && wave == cells) ? 0 : shift * std::complex<double>(0, 1));
    }
  }

  /// The room that a block needs. Its first `cells` + 1 rows of `Width` values are the input and the output.
  [[nodiscard]] Index blockLength() const { return 2 * cells_ * Width; }

  /// From nodal forces. A node on a face has half the neighbours that it has in the reflection, so its force doubles.
  void forward(Real* block, bool sines) const {
    const Real sign = sines ? -1 : 1;
    if (!centred_) {
      for (const Index end : {Index{0}, cells_}) scale(block + end * Width, block + end * Width, 1 + sign);
    }
    for (Index row = centred_ ? 0 : 1; row < cells_; ++row)
      scale(block + row * Width, block + (2 * cells_ - row - (centred_ ? 1 : 0)) * Width, sign);
    Fftw<Real>::complex(forward_.get(), asComplex(block), asComplex(block));
    for (Index wave = 0; wave <= cells_; ++wave)
      turn(block + wave * Width, block + wave * Width, twiddles_[sines][wave]);
  }

  void inverse(Real* block, bool sines) const {
    for (Index wave = 0; wave <= cells_; ++wave) {
      if (wave > 0 && wave < cells_)
        turn(block + wave * Width, block + (2 * cells_ - wave) * Width, twiddles_[sines][wave]);
      turn(block + wave * Width, block + wave * Width, std::conj(twiddles_[sines][wave]));
    }
    Fftw<Real>::complex(inverse_.get(), asComplex(block), asComplex(block));
    if (sines && !centred_) std::fill_n(block, Width, Real{0});
    if (sines || centred_) std::fill_n(block + cells_ * Width, Width, Real{0});
  }

 private:
  static auto* asComplex(Real* values) { return reinterpret_cast<typename Fftw<Real>::Complex*>(values); }

  static void scale(const Real* from, Real* to, Real factor) {
#pragma omp simd
    for (Index lane = 0; lane < Width; ++lane) to[lane] = factor * from[lane];
  }

  static void turn(const Real* from, Real* to, std::complex<Real> factor) {
    const Real cosine = factor.real();
    const Real sine = factor.imag();
#pragma omp simd
    for (Index lane = 0; lane < Width; lane += 2) {
      const Real real = from[lane];
      const Real imaginary = from[lane + 1];
      to[lane] = cosine * real - sine * imaginary;
      to[lane + 1] = sine * real + cosine * imaginary;
    }
  }

  Index cells_;
  bool centred_;
  Plan<Real> forward_, inverse_;
  std::array<std::vector<std::complex<Real>>, 2> twiddles_;  ///< For cosines, and for sines.
};

}  // namespace tomomech
