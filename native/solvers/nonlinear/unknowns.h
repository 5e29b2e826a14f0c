#pragma once
#include <numeric>
#include <span>
#include <vector>

#include "materials/laws/law.h"
#include "parallel/slab.h"

namespace tomomech {

/// A scheme's field with a mean strain; or the forces on it, with a mean stress. The padding of forces is zero.
template <class Real>
class Unknowns {
 public:
  NodalField<Real, 3> field;
  Vector<6> mean = Vector<6>::Zero();

  /// A halo plane above the others is left out of all that follows.
  Unknowns(const Extent& nodes, Index planes, bool hasHalo)
      : field(nodes, planes + static_cast<Index>(hasHalo)), planes_(planes) {}

  [[nodiscard]] std::span<Real> values() { return {field.plane(0), field.plane(planes_)}; }

  /// Becomes `kept` times itself plus `factor` times the other, with closed rows if it is `closed`.
  void combine(double kept, double factor, const Unknowns& other, bool closed = true) {
    const auto own = static_cast<Real>(kept);
    const auto added = static_cast<Real>(factor);
    const Index length = field.planeLength();
#pragma omp parallel for schedule(static)
    for (Index z = 0; z < planes_; ++z) {
      Real* const to = field.plane(z);
      const Real* const from = other.field.plane(z);
      // A factor of zero must also get rid of what is not finite.
      if (kept == 0) std::fill_n(to, length, Real{0});
#pragma omp simd
      for (Index item = 0; item < length; ++item) to[item] = own * to[item] + added * from[item];
      if (closed) field.closeRows(z);
    }
    mean = (kept == 0 ? Vector<6>::Zero() : Vector<6>(kept * mean)) + factor * other.mean;
  }

  /// Goes on by a share of its change since `earlier`, which then holds what it was.
  void extrapolate(double share, Unknowns& earlier) {
    const auto onward = static_cast<Real>(share);
    const Index length = field.planeLength();
#pragma omp parallel for schedule(static)
    for (Index z = 0; z < planes_; ++z) {
      Real* const own = field.plane(z);
      Real* const before = earlier.field.plane(z);
#pragma omp simd
      for (Index item = 0; item < length; ++item) {
        const Real now = own[item];
        own[item] = now + onward * (now - before[item]);
        before[item] = now;
      }
    }
    mean += share * (mean - std::exchange(earlier.mean, mean));
  }

  void clear() {
#pragma omp parallel for schedule(static)
    for (Index z = 0; z < planes_; ++z) std::fill_n(field.plane(z), field.planeLength(), Real{0});
    mean.setZero();
  }

  /// Of the fields alone.
  [[nodiscard]] double dot(const Unknowns& other) const {
    std::vector<double> sums(planes_);
    const Index length = field.planeLength();
#pragma omp parallel for schedule(static)
    for (Index z = 0; z < planes_; ++z) {
      const Real* const first = field.plane(z);
      const Real* const second = other.field.plane(z);
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Index item = 0; item < length; ++item) sum += static_cast<double>(first[item]) * second[item];
      sums[z] = sum;
    }
    return ranks::sum(std::accumulate(sums.begin(), sums.end(), 0.0));
  }

 private:
  Index planes_;
};

// What `conjugateGradient` needs of a field.

template <class Real>
void combine(double kept, Unknowns<Real>& to, double factor, const Unknowns<Real>& from) {
  to.combine(kept, factor, from);
}

template <class Real>
void addForces(Unknowns<Real>& to, double factor, const Unknowns<Real>& from) {
  to.combine(1, factor, from, false);
}

}  // namespace tomomech
