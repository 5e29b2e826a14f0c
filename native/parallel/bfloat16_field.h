#pragma once
#include <bit>
#include <cstdint>

#include "core/gather.h"
#include "parallel/slab.h"

namespace tomomech {

/// One value for each node of a slab, to two digits: a bfloat16, the upper half of a float. Its rows are those of a
/// NodalField.
template <class Real>
class Bfloat16Field {
 public:
  using Stored = std::uint16_t;

  explicit Bfloat16Field(const Slab& slab)
      : rows_(slab.size()[1]), stride_(paddedRow<Real>(slab.size()[0])), values_(slab.planes() * rows_ * stride_) {}

  [[nodiscard]] Stored* row(Index z, Index y) { return values_.data() + (z * rows_ + y) * stride_; }

  static Stored narrow(Real value) {
    return static_cast<Stored>(std::bit_cast<std::uint32_t>(static_cast<float>(value)) >> 16U);
  }

  [[gnu::always_inline]] static Pack<Real> load(const Stored* from) {
    using Halves [[gnu::vector_size(2 * kLanes<Real>)]] = Stored;
    using Singles [[gnu::vector_size(4 * kLanes<Real>)]] = float;
    Halves halves;
    std::memcpy(&halves, from, sizeof halves);
    const auto bits = __builtin_convertvector(halves, LaneNumbers<Real>) << 16;
    return __builtin_convertvector(reinterpret_cast<Singles>(bits), Pack<Real>);
  }

 private:
  Index rows_, stride_;
  Buffer<Stored> values_;
};

}  // namespace tomomech
