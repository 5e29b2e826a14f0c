#pragma once
#include <Eigen/Core>
#include <optional>

#include "core/voigt.h"

namespace tomomech {

template <int Size>
using Vector = Eigen::Matrix<double, Size, 1>;
template <int Size>
using Matrix = Eigen::Matrix<double, Size, Size>;

struct Increment {
  double seconds;            ///< The duration of the step. Zero gives the instantaneous response.
  double temperature;        ///< At the end of the step, in K.
  double temperatureChange;  ///< That temperature less the stress-free one.
};

struct PlasticFlow;

/// An isotropic spring, in series with a von Mises flow unless that is null.
struct RadialLaw {
  Lame elastic;
  const PlasticFlow* flow;
};

/// A material law over one step, in MPa.
/// Size 6 takes the small strain to the stress, as Mandel vectors in the order xx, yy, zz, yz, xz, xy.
/// Size 9 takes the displacement gradient H = F − I to the first Piola–Kirchhoff stress, both row by row.
template <int Size>
class Law {
 public:
  virtual ~Law() = default;

  /// The length of the history. A virgin state is all zeros. A state may be rounded to single precision.
  [[nodiscard]] virtual int stateSize() const { return 0; }

  /// Pure, so threads and retries are safe. Writes all of `trial`, which must not overlap `committed`, and the
  /// consistent tangent unless that is null. The tangent is symmetric unless the law says otherwise.
  /// Returns false, with undefined outputs, for an inadmissible strain or a failed local iteration.
  [[nodiscard]] virtual bool respond(const Vector<Size>& strain, const Increment& increment, const double* committed,
                                     double* trial, Vector<Size>& stress, Matrix<Size>* tangent) const noexcept = 0;

  /// The equivalent plastic strain, or the equivalent transformation strain.
  [[nodiscard]] virtual double accumulatedStrain(const double* /*state*/) const { return 0; }

  /// The isotropic part of the instantaneous stiffness of the virgin material.
  [[nodiscard]] virtual Lame elasticPart() const = 0;

  /// For the laws whose return to the yield surface is radial. Those can be answered a SIMD pack at a time.
  [[nodiscard]] virtual std::optional<RadialLaw> asRadial() const { return std::nullopt; }
};

}  // namespace tomomech
