#pragma once
// The engine's own FFT beside FFTW, for the benchmarks and the tests.
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// The unit of the benchmarks: three forward and three inverse real 3D transforms by FFTW, in double precision, in
/// place, planned by FFTW_MEASURE, on the same threads as a solve. Returns the seconds of each repeat.
std::vector<double> timeFftw(const Extent& size, int repeats);

/// The same six transforms as a solve takes them, in single precision.
std::vector<double> timeOwnFft(const Extent& size, int repeats);

/// The largest differences, each over the largest magnitude.
struct FftErrors {
  double forward;  ///< From FFTW's spectrum.
  double inverse;  ///< From the values, on the way back from FFTW's spectrum.
};

/// The volume holds doubles.
FftErrors compareWithFftw(const Volume& volume, bool doublePrecision);

}  // namespace tomomech
