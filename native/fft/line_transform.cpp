#include "fft/line_transform.h"

#include <omp.h>

#include <cmath>
#include <numbers>

namespace tomomech {
namespace {

/// The work of a prime radix grows with its square. Beyond this one, FFTW's convolutions are faster.
constexpr int kLargestRadix = 509;
/// The sums of a large radix are formed this many at a time, which keeps the processor from waiting for each.
constexpr Index kWavesAtOnce = 4;
/// Of each thread: two for the stages, and two to spare.
constexpr Index kScratchColumns = 4;

/// Empty if the length has a prime factor beyond the largest radix.
std::vector<Index> radicesOf(Index length) {
  std::vector<Index> radices;
  const auto takeAll = [&](Index radix) {
    for (; length % radix == 0; length /= radix) radices.push_back(radix);
  };
  // Two fours are better than an eight and a two.
  for (; length % 8 == 0 && length % 32 != 16; length /= 8) radices.push_back(8);
  takeAll(4);
  for (Index radix = 2; radix <= kLargestRadix; ++radix) takeAll(radix);
  if (radices.empty()) radices.push_back(1);
  return length == 1 ? radices : std::vector<Index>();
}

template <class Real>
void appendRoot(std::vector<Real>& table, Index multiple, Index order) {
  const double angle = 2 * std::numbers::pi * static_cast<double>(multiple) / static_cast<double>(order);
  table.push_back(static_cast<Real>(std::cos(angle)));
  table.push_back(static_cast<Real>(std::sin(angle)));
}

/// The small transforms of one stage. A `Radix` of zero stands for any odd one.
template <class Real, int Radix>
class Butterflies {
 public:
  using Value = Pack<Real>;

  /// `turn` is `quarterTurn`, with the sign of the exponent.
  Butterflies(const typename LineTransform<Real>::Stage& stage, const Value& turn)
      : radix_(stage.radix),
        groups_(stage.groups),
        repeats_(stage.repeats),
        roots_(stage.roots.data()),
        twiddles_(stage.twiddles.data()),
        turn_(turn) {}

  [[gnu::always_inline]] void run(Column<Real> from, Column<Real> to) const {
    runGroup<false>(from, to, 0);
    for (Index group = 1; group < groups_; ++group) runGroup<true>(from, to, group);
  }

 private:
  using Values = std::array<Value, Radix == 0 ? kLargestRadix : Radix>;

  [[nodiscard]] Index radix() const { return Radix == 0 ? radix_ : Radix; }
  [[nodiscard, gnu::always_inline]] Value turned(const Value& value) const { return turn_ * swapParts<Real>(value); }

  template <bool Twiddled>
  [[gnu::always_inline]] void runGroup(Column<Real> from, Column<Real> to, Index group) const {
    Values cosines;
    Values sines;
    for (Index row = 1; row < (Twiddled ? radix() : 0); ++row) {
      cosines[row] = Value{} + twiddles_[2 * (radix() * group + row)];
      sines[row] = turn_ * twiddles_[2 * (radix() * group + row) + 1];
    }
    Column<Real> inputs{from.first + from.stride * repeats_ * group, from.stride * repeats_ * groups_};
    Column<Real> outputs{to.first + to.stride * repeats_ * radix() * group, to.stride * repeats_};
    const auto put = [&](Index row, const Value& value) {
      outputs.set(row, Twiddled && row > 0 ? cosines[row] * value + sines[row] * swapParts<Real>(value) : value);
    };
    for (Index repeat = 0; repeat < repeats_; ++repeat, inputs.first += from.stride, outputs.first += to.stride) {
      if constexpr (Radix == 2) {
        const Values values = {inputs[0], inputs[1]};
        put(0, values[0] + values[1]);
        put(1, values[0] - values[1]);
      } else if constexpr (Radix == 4) {
        const Values values = ofFour(inputs, 0, 1);
#pragma GCC unroll 4
        for (int row = 0; row < 4; ++row) put(row, values[row]);
      } else if constexpr (Radix == 8) {
        ofEight(inputs, put);
      } else {
        ofOdd(inputs, put);
      }
    }
  }

  [[nodiscard, gnu::always_inline]] std::array<Value, 4> ofFour(Column<Real> inputs, Index first, Index step) const {
    const std::array<Value, 4> values = {inputs[first], inputs[first + step], inputs[first + 2 * step],
                                         inputs[first + 3 * step]};
    const Value evenSum = values[0] + values[2];
    const Value oddSum = values[1] + values[3];
    const Value evenDifference = values[0] - values[2];
    const Value oddDifference = turned(values[1] - values[3]);
    return {evenSum + oddSum, evenDifference + oddDifference, evenSum - oddSum, evenDifference - oddDifference};
  }

  template <class Put>
  [[gnu::always_inline]] void ofEight(Column<Real> inputs, const Put& put) const {
    constexpr Real kDiagonal = std::numbers::sqrt2_v<Real> / 2;
    const auto even = ofFour(inputs, 0, 2);
    auto odd = ofFour(inputs, 1, 2);
    odd[1] = kDiagonal * (turned(odd[1]) + odd[1]);
    odd[2] = turned(odd[2]);
    odd[3] = kDiagonal * (turned(odd[3]) - odd[3]);
#pragma GCC unroll 4
    for (int row = 0; row < 4; ++row) {
      put(row, even[row] + odd[row]);
      put(row + 4, even[row] - odd[row]);
    }
  }

  /// Opposite rows share their cosines, and but for the sign their sines.
  template <class Put>
  [[gnu::always_inline]] void ofOdd(Column<Real> inputs, const Put& put) const {
    const Index half = radix() / 2;
    Values pairs;
    pairs[0] = inputs[0];
    Value total = pairs[0];
#pragma GCC unroll 3
    for (Index row = 1; row <= half; ++row) {
      pairs[row] = inputs[row] + inputs[radix() - row];
      pairs[half + row] = turned(inputs[row] - inputs[radix() - row]);
      total += pairs[row];
    }
    put(0, total);
    constexpr Index kWaves = Radix == 0 ? kWavesAtOnce : Radix / 2;
    for (Index first = 1; first <= half; first += kWaves) {
      const Real* const roots = roots_ + 2 * half * (first - 1);
      std::array<Value, kWaves> even;
      std::array<Value, kWaves> odd{};
      even.fill(pairs[0]);
      for (Index row = 1; row <= half; ++row) {
#pragma GCC unroll 4
        for (Index wave = 0; wave < kWaves; ++wave) {
          even[wave] += roots[2 * (half * wave + row - 1)] * pairs[row];
          odd[wave] += roots[2 * (half * wave + row - 1) + 1] * pairs[half + row];
        }
      }
#pragma GCC unroll 4
      for (Index wave = 0; wave < kWaves; ++wave) {
        if (first + wave > half) break;
        put(first + wave, even[wave] + odd[wave]);
        put(radix() - first - wave, even[wave] - odd[wave]);
      }
    }
  }

  // Copies, since any store might change the stage for all that the compiler knows.
  Index radix_, groups_, repeats_;
  const Real *roots_, *twiddles_;
  Value turn_;
};

template <class Real>
auto* asComplex(Column<Real> column) {
  return reinterpret_cast<typename Fftw<Real>::Complex*>(column.first);
}

}  // namespace

template <class Real>
LineTransform<Real>::LineTransform(Index length)
    : length_(length),
      scratchLength_((length + 2 + kLanes<Real>)*kLanes<Real>),
      scratch_(kScratchColumns * omp_get_max_threads() * scratchLength_) {
  Index repeats = 1;
  for (const Index radix : radicesOf(length)) {
    Stage stage{radix, length / repeats / radix, repeats, {}, {}};
    for (Index wave = 1; wave < radix / 2 + kWavesAtOnce; ++wave) {
      for (Index row = 1; row <= radix / 2; ++row) appendRoot(stage.roots, wave * row % radix, radix);
    }
    for (Index item = 0; item < stage.groups * radix; ++item)
      appendRoot(stage.twiddles, item / radix * (item % radix), stage.groups * radix);
    stages_.push_back(std::move(stage));
    repeats *= radix;
  }
  if (!stages_.empty()) return;
  const auto plan = [&](int sign) {
    const int rows = static_cast<int>(length);
    constexpr int kLines = kLanes<Real> / 2;
    auto* const values = asComplex(scratch(0));
    return Fftw<Real>::planComplex(1, &rows, kLines, values, nullptr, kLines, 1, values, nullptr, kLines, 1, sign,
                                   FFTW_ESTIMATE);
  };
  forward_.reset(plan(FFTW_FORWARD));
  inverse_.reset(plan(FFTW_BACKWARD));
}

template <class Real>
Column<Real> LineTransform<Real>::scratch(int number) {
  return {scratch_.data() + (kScratchColumns * omp_get_thread_num() + number) * scratchLength_};
}

template <class Real>
void LineTransform<Real>::run(Column<Real> from, Column<Real> to, bool isForward) {
  std::array<Column<Real>, 2> between = {scratch(0), scratch(1)};
  if (stages_.empty()) {
    for (Index row = 0; row < length_; ++row) between[0].set(row, from[row]);
    Fftw<Real>::complex((isForward ? forward_ : inverse_).get(), asComplex(between[0]), asComplex(between[0]));
    for (Index row = 0; row < length_; ++row) to.set(row, between[0][row]);
  }
  const Pack<Real> turn = isForward ? -quarterTurn<Real>() : quarterTurn<Real>();
  for (const Stage& stage : stages_) {
    const Column<Real> next = &stage == &stages_.back() ? to : between[0];
    switch (stage.radix) {
      case 2: Butterflies<Real, 2>(stage, turn).run(from, next); break;
      case 3: Butterflies<Real, 3>(stage, turn).run(from, next); break;
      case 4: Butterflies<Real, 4>(stage, turn).run(from, next); break;
      case 5: Butterflies<Real, 5>(stage, turn).run(from, next); break;
      case 7: Butterflies<Real, 7>(stage, turn).run(from, next); break;
      case 8: Butterflies<Real, 8>(stage, turn).run(from, next); break;
      default: Butterflies<Real, 0>(stage, turn).run(from, next);
    }
    from = next;
    std::swap(between[0], between[1]);
  }
}

template class LineTransform<float>;
template class LineTransform<double>;

}  // namespace tomomech
