#include "fft/against_fftw.h"
#include "jobs/jobs.h"

namespace tomomech {

YardstickJob::Result run(const YardstickJob& job) { return {.seconds = timeFftw(job.size, job.repeats)}; }

TransformsJob::Result run(const TransformsJob& job) { return {.seconds = timeOwnFft(job.size, job.repeats)}; }

CheckFftJob::Result run(const CheckFftJob& job) {
  const FftErrors errors = compareWithFftw(Volume::open(job.volume), job.precision == protocol::Precision::double_);
  return {.forward = errors.forward, .inverse = errors.inverse};
}

}  // namespace tomomech
