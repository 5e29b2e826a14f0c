#pragma once
#include <cmath>
#include <functional>
#include <optional>

#include "discretisation/spectral/strain_scheme.h"
#include "solvers/krylov/convergence.h"

namespace tomomech {

// A linear solver is an equation, a rule for its steps, and a reference material. app/studies/linear/methods.ts names
// the published combinations.

enum class Equation {
  energy,        ///< Least energy: the functional J of Bellis and Suquet 2019.
  defect,        ///< Least imbalance: their N.
  twoField,      ///< Least violation of all three laws, by a stress and a strain: their P.
  polarisation,  ///< That of Lippmann and Schwinger, with the local correction of Eyre and Milton 1999.
  filledPores,   ///< MoDBFFT (Lucarini, Cobian, Voitus and Segurado 2021).
};

enum class ReferenceRule {
  mean,       ///< Of the cell.
  middle,     ///< Between the extreme solids (Moulinec and Suquet 1998).
  stiffest,   ///< The largest bulk and shear moduli.
  geometric,  ///< The geometric means of the extreme bulk and shear moduli.
  identity,   ///< A multiple of the identity, which makes the Green operator a plain projection.
};

struct Method {
  Equation equation = Equation::energy;
  StepRule steps = StepRule::conjugate;
  ReferenceRule reference = ReferenceRule::mean;
  /// With this the unknown is the strain, on a periodic grid. Without it, the unknowns are nodal values.
  std::optional<StrainScheme> strains;
  /// As bits, the Voigt entries whose mean stress is zero while another is loaded. It needs `strains`.
  unsigned stressFree = 0;
};

/// What is known of an iterate. The errors are those of Bellis and Suquet 2019, over the reference's energy under the
/// load.
struct Readings {
  double modulus = 0;  ///< Along the load, from the nearest compatible strain. The solution's is no larger.
  double equilibrium = 0, compatibility = 0, materialLaw = 0;
  double lowerBound = NAN;  ///< From the nearest balanced stress. Pores and nodal unknowns have none.
  double change = NAN;      ///< The root mean square of the strain's last step.
};

/// Gets the position of the load, each iteration, and a function for its readings, which may cost several iterations.
using LoadObserver = std::function<void(std::size_t, const SolveState&, const std::function<Readings()>&)>;

}  // namespace tomomech
