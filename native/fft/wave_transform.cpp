#include "fft/wave_transform.h"

#include <numbers>
#include <numeric>
#include <vector>

#include "parallel/slab.h"

namespace tomomech {
namespace {

using Library = Fftw<double>;

fftw_complex* asComplex(double* values) { return reinterpret_cast<fftw_complex*>(values); }

}  // namespace

WaveTransform::WaveTransform(const Extent& size) : size_(size), stride_(paddedRow<double>(size[0])) {
  for (int axis = 0; axis < 3; ++axis) angles_[axis] = 2 * std::numbers::pi / static_cast<double>(size[axis]);
  Buffer<double> trial(stride_ * std::max(size[1], size[2]));
  double* const real = trial.data();
  // Timing the candidate plans takes longer than a whole small solve.
  const unsigned effort = pointCount(size) > 500'000 ? FFTW_MEASURE : FFTW_ESTIMATE;
  const auto [columns, rows, layers, padded] = std::array{static_cast<int>(size[0]), static_cast<int>(size[1]),
                                                          static_cast<int>(size[2]), static_cast<int>(stride_)};
  const std::array plane = {rows, columns};
  const std::array stored = {rows, padded};
  const std::array halved = {rows, padded / 2};
  forwardPlane_.reset(Library::planForward(2, plane.data(), 1, real, stored.data(), 1, 0, asComplex(real),
                                           halved.data(), 1, 0, effort));
  inversePlane_.reset(Library::planInverse(2, plane.data(), 1, asComplex(real), halved.data(), 1, 0, real,
                                           stored.data(), 1, 0, effort));
  const std::array line = {layers};
  for (const int sign : {FFTW_FORWARD, FFTW_BACKWARD}) {
    (sign == FFTW_FORWARD ? forwardLines_ : inverseLines_)
        .reset(Library::planComplex(1, line.data(), columns / 2 + 1, asComplex(real), nullptr, halved[1], 1,
                                    asComplex(real), nullptr, halved[1], 1, sign, effort));
  }
}

double WaveTransform::filterSheet(double* field, Index y, int inputs, int outputs, const Change& change,
                                  double* sheet) const {
  const auto line = [&](int component, Index z) { return sheet + (component * size_[2] + z) * stride_; };
  for (int component = 0; component < inputs; ++component) {
    for (Index z = 0; z < size_[2]; ++z) std::copy_n(field + rowStart(component, y, z), stride_, line(component, z));
    Library::complex(forwardLines_.get(), asComplex(line(component, 0)), asComplex(line(component, 0)));
  }
  const double scale = 1 / static_cast<double>(pointCount(size_));
  const Index apart = size_[2] * stride_ / 2;
  std::array<Amplitude, kMostComponents> values;
  double sum = 0;
  for (Index z = 0; z < size_[2]; ++z) {
    for (Index x = 0; 2 * x <= size_[0]; ++x) {
      Amplitude* const first = reinterpret_cast<Amplitude*>(line(0, z)) + x;
      for (int component = 0; component < inputs; ++component) values[component] = first[component * apart] * scale;
      const Extent wave = {x, y, z};
      sum += multiplicity(wave) * change(wave, values.data());
      for (int component = 0; component < outputs; ++component) first[component * apart] = values[component];
    }
  }
  for (int component = 0; component < outputs; ++component) {
    Library::complex(inverseLines_.get(), asComplex(line(component, 0)), asComplex(line(component, 0)));
    for (Index z = 0; z < size_[2]; ++z) std::copy_n(line(component, z), stride_, field + rowStart(component, y, z));
  }
  return sum;
}

double WaveTransform::filter(double* field, int inputs, int outputs, const Change& change) const {
  std::vector<double> sums(size_[1]);
#pragma omp parallel if (pointCount(size_) > 4096)
  {
#pragma omp for collapse(2)
    for (int component = 0; component < inputs; ++component) {
      for (Index z = 0; z < size_[2]; ++z) {
        double* const plane = field + rowStart(component, 0, z);
        Library::forward(forwardPlane_.get(), plane, asComplex(plane));
      }
    }
    Buffer<double> sheet(std::max(inputs, outputs) * size_[2] * stride_);
#pragma omp for
    for (Index y = 0; y < size_[1]; ++y) sums[y] = filterSheet(field, y, inputs, outputs, change, sheet.data());
#pragma omp for collapse(2)
    for (int component = 0; component < outputs; ++component) {
      for (Index z = 0; z < size_[2]; ++z) {
        double* const plane = field + rowStart(component, 0, z);
        Library::inverse(inversePlane_.get(), asComplex(plane), plane);
        for (Index y = 0; y < size_[1]; ++y) std::fill(plane + y * stride_ + size_[0], plane + (y + 1) * stride_, 0);
      }
    }
  }
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace tomomech
