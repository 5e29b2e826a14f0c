#pragma once
#include <complex>
#include <numbers>
#include <vector>

#include "fft/line_transform.h"

namespace tomomech {

/// Discrete cosine and sine transforms (DCT and DST) of the lines that lie side by side in a column of packs, in place
/// and unnormalised. Pairs of lines become one complex line, which is reflected to twice its length and goes through a
/// plain FFT.
template <class Real>
class DctLines {
 public:
  /// The values lie on the `cells` + 1 nodes, or if `centred` in the cells, with a last entry of zero.
  DctLines(Index cells, bool centred) : cells_(cells), centred_(centred), lines_(2 * cells) {
    for (Index wave = 0; wave <= cells; ++wave) {
      const std::complex<double> shift =
          std::polar(1.0, centred ? -std::numbers::pi * static_cast<double>(wave) / static_cast<double>(2 * cells) : 0);
      // A wave that vanishes at all the points must be exactly zero, or it would leak into the paired line.
      twiddles_[0].emplace_back(centred && wave == cells ? 0 : shift);
      twiddles_[1].emplace_back(wave == 0 || (!centred && wave == cells) ? 0 : shift * std::complex<double>(0, 1));
    }
  }

  /// Room of the calling thread, which may hold the lines that are to be transformed.
  [[nodiscard]] Column<Real> spare() { return lines_.spare(0); }

  /// From nodal forces. A node on a face has half the neighbours that it has in the reflection, so its force doubles.
  void forward(Column<Real> values, bool sines) {
    const Column<Real> reflected = spare();
    const Real sign = sines ? -1 : 1;
    const Index last = centred_ ? 2 * cells_ - 1 : 2 * cells_;
    for (Index row = centred_ ? 0 : 1; row < cells_; ++row) {
      const Pack<Real> value = values[row];
      reflected.set(row, value);
      reflected.set(last - row, sign * value);
    }
    if (!centred_) {
      for (const Index end : {Index{0}, cells_}) reflected.set(end, (1 + sign) * values[end]);
    }
    lines_.forward(reflected, reflected);
    const std::complex<Real>* const twiddles = twiddles_[sines].data();
    for (Index wave = 0, end = cells_; wave <= end; ++wave) {
      const auto [along, across] = parts(reflected[wave], twiddles[wave]);
      values.set(wave, along + across);
    }
  }

  void inverse(Column<Real> values, bool sines) {
    const Column<Real> reflected = spare();
    const std::complex<Real>* const twiddles = twiddles_[sines].data();
    const Index cells = cells_;
    for (Index wave = 0; wave <= cells; ++wave) {
      const auto [along, across] = parts(values[wave], twiddles[wave]);
      reflected.set(2 * cells - wave, along + across);
      reflected.set(wave, along - across);
    }
    lines_.inverse(reflected, reflected);
    for (Index row = 0; row <= cells; ++row) values.set(row, reflected[row]);
    if (sines && !centred_) values.set(0, Pack<Real>{});
    if (sines || centred_) values.set(cells, Pack<Real>{});
  }

 private:
  /// The products with the real and with the imaginary part of the factor.
  static std::array<Pack<Real>, 2> parts(const Pack<Real>& values, const std::complex<Real>& factor) {
    return {factor.real() * values, factor.imag() * quarterTurn<Real>() * swapParts<Real>(values)};
  }

  Index cells_;
  bool centred_;
  LineTransform<Real> lines_;
  std::array<std::vector<std::complex<Real>>, 2> twiddles_;  ///< For cosines, and for sines.
};

}  // namespace tomomech
