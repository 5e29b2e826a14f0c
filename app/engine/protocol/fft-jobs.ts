// The jobs that time and check the Fourier transforms.
import type { Extent, Int, Job, Precision } from './job';

export interface FftTiming {
  size: Extent;
  repeats: Int;
}

export interface FftJobs {
  /** Times three forward and three inverse transforms by FFTW, in double precision. */
  yardstick: Job<FftTiming, { seconds: number[] }>;
  /** Times the same six as a solve takes them, in single precision. */
  transforms: Job<FftTiming, { seconds: number[] }>;
  /**
   * Transforms a volume of doubles by the engine's own FFT and by FFTW. Returns the largest difference of the spectra,
   * and of the values after the way back, each over the largest magnitude.
   */
  'check-fft': Job<{ volume: string; precision: Precision }, { forward: number; inverse: number }>;
}
