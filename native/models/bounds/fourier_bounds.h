#pragma once
#include "core/voigt.h"
#include "materials/boxels/cell_model.h"
#include "models/bounds/indicator.h"
#include "solvers/krylov/convergence.h"

namespace tomomech {

struct SeriesProblem {
  int components;
  /// Of the phase that fills the rest, and then of one phase for each indicator.
  std::vector<Moduli> moduli;
  /// The fields are balanced stresses and not compatible strains, and `moduli` stand for the compliances.
  bool dual;
};

/// The least energies of the fields that are Fourier series of `order` periods along each axis (Chen and Schuh 2009).
/// The phases are integrated exactly, so the result bounds the effective moduli from above at every order, and however
/// early the iteration stops. `lengths` are those of the cell.
Moduli fourierBound(const std::vector<Indicator>& phases, const Spacing& lengths, Index order,
                    const SeriesProblem& problem, const StoppingRule& rule);

/// A grid that integrates such energies exactly, with zero moduli of its own in each cell. An axis along which `size`
/// is one gets one cell.
CellModel seriesGrid(const Extent& size, const Spacing& lengths, Index order);

/// As `fourierBound`, where that grid holds the waves of the moduli up to twice the order, in place of the problem's.
Moduli seriesEnergies(const CellModel& model, Index order, const SeriesProblem& problem, const StoppingRule& rule);

}  // namespace tomomech
