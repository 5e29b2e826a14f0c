#pragma once
#include <algorithm>
#include <span>

#include "core/buffer.h"

namespace tomomech {

using Variables = std::span<double>;
using Constants = std::span<const double>;

/// A vector of an iteration, zero at first. What its entries mean is up to the system that it solves.
class Values {
 public:
  explicit Values(Index length) : length_(length), buffer_(length) {}

  [[nodiscard]] double* begin() { return buffer_.data(); }
  [[nodiscard]] double* end() { return buffer_.data() + length_; }
  [[nodiscard]] const double* begin() const { return buffer_.data(); }
  [[nodiscard]] const double* end() const { return buffer_.data() + length_; }

 private:
  Index length_;
  Buffer<double> buffer_;
};

/// Shorter loops are over before their threads have started.
constexpr Index kLeastParallelLength = 1 << 15;

/// `to` becomes `kept` times itself plus `factor` times `from`. With `kept` zero, it may hold anything before.
inline void combine(double kept, Variables to, double factor, Constants from) {
  const Index length = std::ssize(to);
#pragma omp parallel for simd if (parallel : length > kLeastParallelLength)
  for (Index item = 0; item < length; ++item) to[item] = (kept == 0 ? 0 : kept * to[item]) + factor * from[item];
}

inline double sumOfProducts(Constants left, Constants right) {
  const Index length = std::ssize(left);
  double sum = 0;
#pragma omp parallel for simd reduction(+ : sum) if (parallel : length > kLeastParallelLength)
  for (Index item = 0; item < length; ++item) sum += left[item] * right[item];
  return sum;
}

inline void addForces(Variables to, double factor, Constants from) { combine(1, to, factor, from); }

}  // namespace tomomech
