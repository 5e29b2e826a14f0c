#include "fft/against_fftw.h"

#include <omp.h>

#include <chrono>
#include <complex>

#include "core/window.h"
#include "fft/nodal_transform.h"

namespace tomomech {
namespace {

template <class Work>
double secondsOf(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// z, y and x, as FFTW takes them.
std::array<int, 3> fftwLengths(const Extent& size) {
  return {static_cast<int>(size[2]), static_cast<int>(size[1]), static_cast<int>(size[0])};
}

template <class Real>
FftErrors compareIn(const Volume& volume) {
  const Extent& size = volume.size();
  const Extent waves = {size[0] / 2 + 1, size[1], size[2]};
  std::vector<double> values(volume.values<double>(), volume.values<double>() + pointCount(size));
  std::vector<double> expected(2 * pointCount(waves));
  const Plan<double> plan(fftw_plan_dft_r2c(3, fftwLengths(size).data(), values.data(),
                                            reinterpret_cast<fftw_complex*>(expected.data()), FFTW_ESTIMATE));
  fftw_execute(plan.get());

  const Slab slab(size);
  NodalField<Real, 1> field(slab);
  const auto node = [&](const Extent& at) -> Real& { return field.row(at[2], 0, at[1])[at[0]]; };
  forEachInParallel(size, [&](const Extent& at, Index offset) { node(at) = static_cast<Real>(values[offset]); });
  std::vector<double> found(expected.size());
  NodalTransform<Real, 1>(slab, {}).filter(field, field, [&](Index first, Real* block, Index /*length*/) {
    for (Index item = 0; item < size[2] * kBlockWidth<Real>; ++item) {
      const auto wave = wavesAt<Real>(size, true, first + item % kBlockWidth<Real>);
      if (!wave) continue;
      const Index place = 2 * offsetOf(waves, (*wave)[0], (*wave)[1], item / kBlockWidth<Real>) + item % 2;
      found[place] = std::exchange(block[item], static_cast<Real>(expected[place]));
    }
    return 0.0;
  });
  std::vector<double> returned(values.size());
  const auto count = static_cast<double>(pointCount(size));
  forEachInParallel(size, [&](const Extent& at, Index offset) { returned[offset] = node(at) / count; });

  const auto errorOf = [](const std::vector<double>& own, const std::vector<double>& exact) {
    double largest = 0;
    double difference = 0;
    for (std::size_t item = 0; item < own.size(); ++item) {
      largest = std::max(largest, std::abs(exact[item]));
      difference = std::isfinite(own[item]) ? std::max(difference, std::abs(own[item] - exact[item])) : HUGE_VAL;
    }
    return difference / largest;
  };
  return {errorOf(found, expected), errorOf(returned, values)};
}

}  // namespace

std::vector<double> timeFftw(const Extent& size, int repeats) {
  fftw_init_threads();
  fftw_plan_with_nthreads(omp_get_max_threads());
  const Index length = 2 * (size[0] / 2 + 1) * size[1] * size[2];
  using Memory = std::unique_ptr<double, decltype(&fftw_free)>;
  const std::array<Memory, 3> fields = {Memory(fftw_alloc_real(length), fftw_free),
                                        Memory(fftw_alloc_real(length), fftw_free),
                                        Memory(fftw_alloc_real(length), fftw_free)};
  const auto spectrum = [](const Memory& field) { return reinterpret_cast<fftw_complex*>(field.get()); };
  const std::array<int, 3> lengths = fftwLengths(size);
  const Plan<double> forward(fftw_plan_dft_r2c(3, lengths.data(), fields[0].get(), spectrum(fields[0]), FFTW_MEASURE));
  const Plan<double> inverse(fftw_plan_dft_c2r(3, lengths.data(), spectrum(fields[0]), fields[0].get(), FFTW_MEASURE));
  std::vector<double> times(repeats);
  for (double& seconds : times) {
    for (const Memory& field : fields) {
      for (Index index = 0; index < length; ++index) field.get()[index] = static_cast<double>(index % 17);
    }
    seconds = secondsOf([&] {
      for (const Memory& field : fields) fftw_execute_dft_r2c(forward.get(), field.get(), spectrum(field));
      for (const Memory& field : fields) fftw_execute_dft_c2r(inverse.get(), spectrum(field), field.get());
    });
  }
  return times;
}

std::vector<double> timeOwnFft(const Extent& size, int repeats) {
  const Slab slab(size);
  NodalTransform<float, 3> transform(slab, {});
  NodalField<float, 3> field(slab);
  std::vector<double> times(repeats);
  for (double& seconds : times) {
    seconds = secondsOf([&] {
      transform.filter(field, field, [](Index /*first*/, float* /*block*/, Index /*length*/) { return 0.0; });
    });
  }
  return times;
}

FftErrors compareWithFftw(const Volume& volume, bool doublePrecision) {
  return doublePrecision ? compareIn<double>(volume) : compareIn<float>(volume);
}

}  // namespace tomomech
