#pragma once
// Packs whose lanes are picked at run time.
#include "core/simd.h"

namespace tomomech {

template <class Real>
struct LaneNumbersOf {
  using Type [[gnu::vector_size(4 * kLanes<Real>)]] = std::int32_t;
};

/// A whole number for each lane of a pack.
template <class Real>
using LaneNumbers = typename LaneNumbersOf<Real>::Type;

/// Zero, one, two and so on.
template <class Real>
[[gnu::always_inline]] inline LaneNumbers<Real> laneNumbers() {
  return []<int... Lane>(std::integer_sequence<int, Lane...>) { return LaneNumbers<Real>{Lane...}; }
  (std::make_integer_sequence<int, kLanes<Real>>());
}

template <class Real>
[[gnu::always_inline]] inline Pack<Real> gather(const Real* table, const LaneNumbers<Real>& entries) {
  return [&]<int... Lane>(std::integer_sequence<int, Lane...>) __attribute__((always_inline)) {
    return Pack<Real>{table[entries[Lane]]...};
  }
  (std::make_integer_sequence<int, kLanes<Real>>());
}

/// As `gather`, from a table that fits one pack.
template <class Real>
[[gnu::always_inline]] inline Pack<Real> lookUp(const Pack<Real>& table, const LaneNumbers<Real>& entries) {
#ifdef __clang__
  return gather(reinterpret_cast<const Real*>(&table), entries);
#else
  using Integer = std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t>;
  return __builtin_shuffle(table, __builtin_convertvector(entries, Pack<Integer>));
#endif
}

}  // namespace tomomech
