#pragma once
#include <string>
#include <vector>

#include "discretisation/elements/linear_operator.h"
#include "materials/boxels/cell_model.h"
#include "solvers/linear/method.h"

namespace tomomech {

struct UnitLoad {
  int strain;         ///< The Voigt entry that is one, or kThermalLoad.
  std::string path;   ///< Of the fluctuation on the nodes, in the unit of the spacing.
  std::string start;  ///< If not empty, the same from a coarser grid.
};

struct HomogenisationSettings {
  int components;
  Discretisation grid;
  bool doublePrecision;
  StoppingRule stopping;
  std::vector<UnitLoad> loads;
  /// Solved before. They make the stress of a temperature change as exact as the moduli.
  std::vector<UnitLoad> known;
  Method method;
};

struct SolvedLoad {
  SolveState state;
  double seconds;      ///< In the iterations alone.
  Voigt meanStrain{};  ///< Of a load with free stresses, before it is superposed with the others.
};

struct Homogenisation {
  /// Rows and columns of loads that were not asked for are zero. Valid only if every load converged.
  Moduli moduli{};
  /// The mean stress of a temperature rise of one degree, without mean strain.
  Voigt thermalStress{};
  /// Ends at the first load that did not converge.
  std::vector<SolvedLoad> loads;
  /// Whether only the loads xx and yz were solved. The others are their turned copies, and repeat their states.
  bool cyclic = false;
};

/// The effective linear moduli of a cell.
Homogenisation homogenise(const CellModel& model, const HomogenisationSettings& settings, const LoadObserver& observe);

}  // namespace tomomech
