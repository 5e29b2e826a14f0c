#pragma once
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

namespace tomomech {

#if defined(__AVX512F__)
constexpr int kPackBytes = 64;
#elif defined(__AVX__)
constexpr int kPackBytes = 32;
#else
constexpr int kPackBytes = 16;
#endif

template <class Real>
struct PackOf {
  using Type [[gnu::vector_size(kPackBytes)]] = Real;
};

/// One SIMD register of neighbours along x. Arithmetic acts on each lane; a scalar operand is broadcast.
template <class Real>
using Pack = typename PackOf<Real>::Type;

template <class Real>
constexpr int kLanes = kPackBytes / static_cast<int>(sizeof(Real));

template <class Real>
inline Pack<Real> loadPack(const Real* from) {
  Pack<Real> pack;
  std::memcpy(&pack, from, sizeof pack);
  return pack;
}

template <class Real>
inline void storePack(Real* to, const Pack<Real>& pack) {
  std::memcpy(to, &pack, sizeof pack);
}

template <class Real>
inline double sumOfLanes(const Pack<Real>& pack) {
  double sum = 0;
  for (int lane = 0; lane < kLanes<Real>; ++lane) sum += pack[lane];
  return sum;
}

template <class Real>
inline Pack<Real> rootOfPack(Pack<Real> values) {
#pragma omp simd
  for (int lane = 0; lane < kLanes<Real>; ++lane) values[lane] = std::sqrt(values[lane]);
  return values;
}

/// Lane i of the result is lane `Source`ᵢ of the two packs, set end to end.
template <class Real, int... Source>
[[gnu::always_inline]] inline Pack<Real> pickLanes(const Pack<Real>& first, const Pack<Real>& second) {
#ifdef __clang__
  return __builtin_shufflevector(first, second, Source...);
#else
  using Integer = std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t>;
  return __builtin_shuffle(first, second, Pack<Integer>{Source...});
#endif
}

template <class Real, int... Lane>
inline Pack<Real> shiftLanes(const Pack<Real>& previous, const Pack<Real>& current,
                             std::integer_sequence<int, Lane...> /*lanes*/) {
  return pickLanes<Real, (Lane + kLanes<Real> - 1)...>(previous, current);
}

/// The lanes of `current` moved up by one, with the last lane of `previous` coming in first.
template <class Real>
inline Pack<Real> shiftIn(const Pack<Real>& previous, const Pack<Real>& current) {
  return shiftLanes<Real>(previous, current, std::make_integer_sequence<int, kLanes<Real>>());
}

/// Swaps the off-diagonal blocks of each square that is twice `Block` wide, and then those of ever smaller ones.
template <class Real, int Block, int... Lane>
[[gnu::always_inline]] inline void swapBlocks(std::array<Pack<Real>, kLanes<Real>>& rows,
                                              std::integer_sequence<int, Lane...> lanes) {
  constexpr int kSecond = kLanes<Real>;
#pragma GCC unroll 16
  for (int row = 0; row < kLanes<Real>; ++row) {
    if (row / Block % 2 != 0) continue;
    const Pack<Real> upper = rows[row];
    const Pack<Real> lower = rows[row + Block];
    rows[row] = pickLanes<Real, (Lane / Block % 2 == 0 ? Lane : kSecond + Lane - Block)...>(upper, lower);
    rows[row + Block] = pickLanes<Real, (Lane / Block % 2 == 0 ? Lane + Block : kSecond + Lane)...>(upper, lower);
  }
  if constexpr (Block > 1) swapBlocks<Real, Block / 2>(rows, lanes);
}

template <class Real>
[[gnu::always_inline]] inline void transpose(std::array<Pack<Real>, kLanes<Real>>& rows) {
  swapBlocks<Real, kLanes<Real> / 2>(rows, std::make_integer_sequence<int, kLanes<Real>>());
}

}  // namespace tomomech
