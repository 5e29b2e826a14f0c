#pragma once
#include <numeric>
#include <vector>

#include "core/buffer.h"

namespace tomomech {

/// Four unknowns of one node in one SIMD register, so that a neighbour is fetched once for all of them.
using Quad [[gnu::vector_size(16)]] = float;

inline float sumOfQuad(const Quad& quad) { return (quad[0] + quad[1]) + (quad[2] + quad[3]); }

/// A `Quad` for each node, zero at first. One more stands after the last and stays zero, for missing neighbours.
class Quads {
 public:
  explicit Quads(Index count) : count_(count), buffer_(count + 1) {}

  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] Quad& operator[](Index node) { return buffer_.data()[node]; }
  [[nodiscard]] const Quad& operator[](Index node) const { return buffer_.data()[node]; }

 private:
  Index count_;
  Buffer<Quad> buffer_;
};

template <class Visit>
void forNodes(Index count, const Visit& visit) {
#pragma omp parallel for schedule(static) if (count > 2048)
  for (Index node = 0; node < count; ++node) visit(node);
}

/// The sums of the lanes of `visit(node)`. They do not depend on the number of threads.
template <class Visit>
std::array<double, 4> sumOverNodes(Index count, const Visit& visit) {
  constexpr Index kChunk = 256;
  std::vector<Quad> partial(divideUp(count, kChunk));
#pragma omp parallel for schedule(static) if (count > 2048)
  for (Index first = 0; first < count; first += kChunk) {
    Quad sum{};
    for (Index node = first, end = std::min(count, first + kChunk); node < end; ++node) sum += visit(node);
    partial[first / kChunk] = sum;
  }
  std::array<double, 4> total{};
  for (const Quad& sum : partial) {
    for (int lane = 0; lane < 4; ++lane) total[lane] += sum[lane];
  }
  return total;
}

template <class Visit>
double totalOverNodes(Index count, const Visit& visit) {
  const std::array<double, 4> lanes = sumOverNodes(count, visit);
  return std::accumulate(lanes.begin(), lanes.end(), 0.0);
}

// What the Krylov methods need of a field.

inline void combine(double kept, Quads& to, double factor, const Quads& from) {
  forNodes(to.count(), [&, own = static_cast<float>(kept), added = static_cast<float>(factor)](Index node) {
    to[node] = own * to[node] + added * from[node];
  });
}

inline void combine(const std::array<double, 3>& factors, Quads& to, const Quads& first, const Quads& second) {
  const std::array<float, 3> by = {static_cast<float>(factors[0]), static_cast<float>(factors[1]),
                                   static_cast<float>(factors[2])};
  forNodes(to.count(),
           [&, by](Index node) { to[node] = by[0] * to[node] + by[1] * first[node] + by[2] * second[node]; });
}

inline void addForces(Quads& to, double factor, const Quads& from) { combine(1, to, factor, from); }

}  // namespace tomomech
