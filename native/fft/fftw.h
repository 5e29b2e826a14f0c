#pragma once
#include <fftw3.h>

#include <memory>
#include <type_traits>

namespace tomomech {

/// FFTW's two precisions under one set of names.
template <class Real>
struct Fftw;

template <>
struct Fftw<float> {
  using Complex = fftwf_complex;
  using Handle = fftwf_plan;
  static constexpr auto planForward = fftwf_plan_many_dft_r2c;
  static constexpr auto planInverse = fftwf_plan_many_dft_c2r;
  static constexpr auto planComplex = fftwf_plan_many_dft;
  static constexpr auto forward = fftwf_execute_dft_r2c;
  static constexpr auto inverse = fftwf_execute_dft_c2r;
  static constexpr auto complex = fftwf_execute_dft;
  static constexpr auto destroy = fftwf_destroy_plan;
};

template <>
struct Fftw<double> {
  using Complex = fftw_complex;
  using Handle = fftw_plan;
  static constexpr auto planForward = fftw_plan_many_dft_r2c;
  static constexpr auto planInverse = fftw_plan_many_dft_c2r;
  static constexpr auto planComplex = fftw_plan_many_dft;
  static constexpr auto forward = fftw_execute_dft_r2c;
  static constexpr auto inverse = fftw_execute_dft_c2r;
  static constexpr auto complex = fftw_execute_dft;
  static constexpr auto destroy = fftw_destroy_plan;
};

template <class Real>
struct DestroyPlan {
  void operator()(typename Fftw<Real>::Handle plan) const { Fftw<Real>::destroy(plan); }
};

template <class Real>
using Plan = std::unique_ptr<std::remove_pointer_t<typename Fftw<Real>::Handle>, DestroyPlan<Real>>;

}  // namespace tomomech
