#include "image/filters/smoothing.h"

#include <cmath>
#include <numeric>

#include "core/simd.h"

namespace tomomech {
namespace {

/// The weights at the distances 0, 1, and so on.
std::vector<float> halfKernel(double sigma) {
  std::vector<double> weights(1 + std::lround(4 * sigma));
  for (std::size_t step = 0; step < weights.size(); ++step)
    weights[step] = std::exp(-0.5 * std::pow(static_cast<double>(step) / sigma, 2));
  const double total = 2 * std::accumulate(weights.begin(), weights.end(), 0.0) - weights[0];
  std::vector<float> kernel(weights.size());
  std::transform(weights.begin(), weights.end(), kernel.begin(), [total](double weight) { return weight / total; });
  return kernel;
}

/// `rowAt(step)` is the row that many steps along the axis of the convolution.
template <class RowAt>
void convolve(const std::vector<float>& kernel, const RowAt& rowAt, Index length, float* out) {
  const float* centre = rowAt(0);
  for (Index x = 0; x < length; ++x) out[x] = kernel[0] * centre[x];
  for (Index step = 1; step < std::ssize(kernel); ++step) {
    const float* before = rowAt(-step);
    const float* after = rowAt(step);
    const float weight = kernel[step];
#pragma omp simd
    for (Index x = 0; x < length; ++x) out[x] += weight * (before[x] + after[x]);
  }
}

using Lanes = Pack<float>;

void order(Lanes& low, Lanes& high) {
  const Lanes first = low;
  const Lanes second = high;
  low = first < second ? first : second;
  high = first > second ? first : second;
}

/// The median of each lane, without a branch. Among half the values and two more, neither the least nor the greatest
/// can be the median, so both are dropped and the next value is taken in (Perrot, Domas and Couturier 2014).
const Lanes& selectMedian(std::vector<Lanes>& values) {
  Index first = 0;
  const Index last = std::ssize(values) / 2 + 1;
  for (Index next = last + 1;; ++next, ++first) {
    const Index pairs = (last - first + 1) / 2;
    for (Index pair = 0; pair < pairs; ++pair) order(values[first + pair], values[last - pair]);
    for (Index low = first + 1; low <= last - pairs; ++low) order(values[first], values[low]);
    for (Index high = first + pairs; high < last; ++high) order(values[high], values[last]);
    if (next == std::ssize(values)) return values[first + 1];
    values[last] = values[next];
  }
}

/// The running sums of non-local means for one slice.
class PatchAverager {
 public:
  PatchAverager(const Extent& size, double noise, double strength)
      : size_(size),
        expected_(static_cast<float>(2 * noise * noise)),
        decay_(static_cast<float>(1 / std::max(1e-30, 8 * std::pow(strength * noise, 2)))),
        squares_(size, 1),
        sums_(size, 0),
        weights_(size, 0) {}

  void average(const PlaneWindow& window, Index search, Index z, Volume& output) {
    sums_ = weights_ = Plane(size_, 0);
    const Index side = 2 * search + 1;
    for (Index item = 0; item < side * side * side; ++item) {
      add(window, {item % side - search, item / side % side - search, item / side / side - search});
    }
    for (Index y = 0; y < size_[1]; ++y) {
      std::transform(sums_.row(y), sums_.row(y) + size_[0], weights_.row(y), sums_.row(y), std::divides<>());
      output.writeRow(y + size_[1] * z, sums_.row(y));
    }
  }

 private:
  void add(const PlaneWindow& window, const Extent& shift) {
    const Index middle = std::ssize(window) / 2;
    const auto shifted = [&](Index y, Index layer) {
      return window[middle + layer + shift[2]].row(y + shift[1]) + shift[0];
    };
    for (Index y = -1; y <= size_[1]; ++y) {
      float* squares = squares_.row(y);
      std::fill(squares - 1, squares + size_[0] + 1, 0.F);
      for (Index layer = -1; layer <= 1; ++layer) {
        const float* own = window[middle + layer].row(y);
        const float* other = shifted(y, layer);
#pragma omp simd
        for (Index x = -1; x <= size_[0]; ++x) squares[x] += (own[x] - other[x]) * (own[x] - other[x]);
      }
    }
    const Index stride = squares_.stride();
    for (Index y = 0; y < size_[1]; ++y) {
      const float* squares = squares_.row(y);
      const float* other = shifted(y, 0);
      float* sums = sums_.row(y);
      float* weights = weights_.row(y);
      const auto column = [&](Index x) { return squares[x - stride] + squares[x] + squares[x + stride]; };
#pragma omp simd
      for (Index x = 0; x < size_[0]; ++x) {
        const float excess = std::max(0.F, (column(x - 1) + column(x) + column(x + 1)) / 27 - expected_);
        // (1 − t / 8)⁸ stands in for exp(−t).
        float weight = std::max(0.F, 1 - excess * decay_);
        for (int squaring = 0; squaring < 3; ++squaring) weight *= weight;
        sums[x] += weight * other[x];
        weights[x] += weight;
      }
    }
  }

  Extent size_;
  float expected_, decay_;
  Plane squares_, sums_, weights_;
};

}  // namespace

void gaussian(const Volume& input, double sigma, Volume& output, Progress& progress) {
  const Extent& size = input.size();
  const std::vector<float> kernel = halfKernel(sigma);
  const Index reach = std::ssize(kernel) - 1;
  const std::vector<float> line(size[0] + 2 * reach);
  const auto blurInPlane = [&, source = Plane(size, reach), wide = line](Plane& plane, Index z) mutable {
    source.read(input, z);
    for (Index y = 0; y < size[1]; ++y) {
      convolve(
          kernel, [&](Index step) { return source.row(y + step) - reach; }, std::ssize(wide), wide.data());
      convolve(
          kernel, [&](Index step) { return wide.data() + reach + step; }, size[0], plane.row(y));
    }
  };
  slideWindow(size, reach, 0, progress, blurInPlane, [&, out = line](const PlaneWindow& window, Index z) mutable {
    for (Index y = 0; y < size[1]; ++y) {
      convolve(
          kernel, [&](Index step) { return window[reach + step].row(y); }, size[0], out.data());
      output.writeRow(y + size[1] * z, out.data());
    }
  });
}

void median(const Volume& input, Index radius, Volume& output, Progress& progress) {
  const Extent& size = input.size();
  const Index side = 2 * radius + 1;
  const auto load = [&input](Plane& plane, Index z) { plane.read(input, z); };
  auto filter = [&, values = std::vector<Lanes>(side * side * side), out = std::vector<float>(size[0] + kLanes<float>)](
                    const PlaneWindow& window, Index z) mutable {
    for (Index y = 0; y < size[1]; ++y) {
      for (Index x = 0; x < size[0]; x += kLanes<float>) {
        auto lanes = values.begin();
        for (const Plane& plane : window) {
          for (Index row = y - radius; row <= y + radius; ++row) {
            for (Index first = x - radius; first <= x + radius; ++first) *lanes++ = loadPack(plane.row(row) + first);
          }
        }
        storePack(&out[x], selectMedian(values));
      }
      output.writeRow(y + size[1] * z, out.data());
    }
  };
  // The last lanes of a row run on into the following rows, of which this border holds enough.
  slideWindow(size, radius, radius + 1 + kLanes<float> / (size[0] + 2 * radius), progress, load, filter);
}

void nonLocalMeans(const Volume& input, Index search, double noise, double strength, Volume& output,
                   Progress& progress) {
  slideWindow(input, search + 1, progress,
              [&, averager = PatchAverager(input.size(), noise, strength)](const PlaneWindow& window, Index z) mutable {
                averager.average(window, search, z, output);
              });
}

}  // namespace tomomech
