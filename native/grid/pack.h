#pragma once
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

/// One vector register of neighbours along x. Arithmetic acts on each lane; a scalar operand is broadcast.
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

template <class Real, int... Lane>
inline Pack<Real> shiftLanes(const Pack<Real>& previous, const Pack<Real>& current,
                             std::integer_sequence<int, Lane...> /*lanes*/) {
#ifdef __clang__
  return __builtin_shufflevector(previous, current, (Lane + kLanes<Real> - 1)...);
#else
  using Integer = std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t>;
  return __builtin_shuffle(previous, current, Pack<Integer>{(Lane + kLanes<Real> - 1)...});
#endif
}

/// The lanes of `current` moved up by one, with the last lane of `previous` coming in first.
template <class Real>
inline Pack<Real> shiftIn(const Pack<Real>& previous, const Pack<Real>& current) {
  return shiftLanes<Real>(previous, current, std::make_integer_sequence<int, kLanes<Real>>());
}

}  // namespace tomomech
