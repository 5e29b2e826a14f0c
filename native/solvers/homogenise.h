#pragma once
#include <string>
#include <vector>

#include "boxels/cell_model.h"
#include "solvers/convergence.h"

namespace tomomech {

struct UnitLoad {
  int strain;        ///< The Voigt entry that is one.
  std::string path;  ///< Receives the periodic fluctuation on the nodes, in the unit of the spacing.
};

struct HomogenisationSettings {
  int components;
  double hourglass;
  bool doublePrecision;
  StoppingRule stopping;
  std::vector<UnitLoad> loads;
};

struct SolvedLoad {
  SolveState state;
  double seconds;  ///< In the iterations alone.
};

struct Homogenisation {
  /// Rows and columns of loads that were not asked for are zero. Valid only if every load converged.
  Moduli moduli{};
  /// Ends at the first load that did not converge.
  std::vector<SolvedLoad> loads;
};

/// The effective linear moduli of a periodic cell. `observe` gets the position in `settings.loads` and each iteration.
Homogenisation homogenise(const CellModel& model, const HomogenisationSettings& settings,
                          const std::function<void(std::size_t, const SolveState&)>& observe);

}  // namespace tomomech
