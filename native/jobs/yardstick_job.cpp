#include <omp.h>

#include <chrono>
#include <cmath>

#include "fft/slab_transform.h"
#include "jobs/jobs.h"

namespace tomomech {

/// Times the unit of the benchmarks: three forward and three inverse real 3D transforms by FFTW, in double precision,
/// in place, planned by FFTW_MEASURE, on the same threads as a solve.
Json yardstickJob(const Json& job) {
  const std::array<int, 3> size = job.at("size");
  fftw_init_threads();
  fftw_plan_with_nthreads(omp_get_max_threads());
  const Index length = Index{2} * (size[0] / 2 + 1) * size[1] * size[2];
  using Memory = std::unique_ptr<double, decltype(&fftw_free)>;
  const std::array<Memory, 3> fields = {Memory(fftw_alloc_real(length), fftw_free),
                                        Memory(fftw_alloc_real(length), fftw_free),
                                        Memory(fftw_alloc_real(length), fftw_free)};
  const auto spectrum = [](const Memory& field) { return reinterpret_cast<fftw_complex*>(field.get()); };
  const Plan<double> forward(
      fftw_plan_dft_r2c_3d(size[2], size[1], size[0], fields[0].get(), spectrum(fields[0]), FFTW_MEASURE));
  const Plan<double> inverse(
      fftw_plan_dft_c2r_3d(size[2], size[1], size[0], spectrum(fields[0]), fields[0].get(), FFTW_MEASURE));

  Json seconds = Json::array();
  for (int repeat = 0; repeat < job.at("repeats").get<int>(); ++repeat) {
    for (const Memory& field : fields) {
      for (Index index = 0; index < length; ++index) field.get()[index] = static_cast<double>(index % 17);
    }
    const auto start = std::chrono::steady_clock::now();
    for (const Memory& field : fields) fftw_execute_dft_r2c(forward.get(), field.get(), spectrum(field));
    for (const Memory& field : fields) fftw_execute_dft_c2r(inverse.get(), spectrum(field), field.get());
    seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return {{"seconds", seconds}};
}

/// Times the same six transforms as a solve takes them, in single precision.
Json transformsJob(const Json& job) {
  const Slab slab(job.at("size"));
  SlabTransform<float, 3> transform(slab);
  NodalField<float, 3> field(slab);
  Json seconds = Json::array();
  for (int repeat = 0; repeat < job.at("repeats").get<int>(); ++repeat) {
    const auto start = std::chrono::steady_clock::now();
#pragma omp parallel for
    for (Index plane = 0; plane < 3 * slab.planes(); ++plane)
      transform.forwardPlane(field.row(plane / 3, static_cast<int>(plane % 3), 0));
    transform.filterLines(field, [](Index /*first*/, float* /*block*/, Index /*length*/) { return 0.0; });
#pragma omp parallel for
    for (Index plane = 0; plane < 3 * slab.planes(); ++plane)
      transform.inversePlane(field.row(plane / 3, static_cast<int>(plane % 3), 0));
    seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return {{"seconds", seconds}};
}

}  // namespace tomomech
