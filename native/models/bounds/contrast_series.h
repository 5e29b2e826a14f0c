#pragma once
#include <vector>

#include "core/progress.h"
#include "core/voigt.h"
#include "discretisation/spectral/strain_scheme.h"
#include "materials/boxels/majority.h"

namespace tomomech {

/// The three series of Moulinec, Suquet and Milton 2018, by their reference: the matrix, or the arithmetic or the
/// geometric mean of both phases.
enum class SeriesKind { brown, basic, eyreMilton };

struct SeriesSettings {
  SeriesKind kind;
  int components;
  StrainScheme scheme;
  Lame matrix;
  int phase;  ///< The material whose moduli are a multiple of the matrix's. All others are the matrix.
  int order;
};

/// The coefficients, from order 0 on, of the effective moduli over the reference's multiple of the matrix.
std::vector<Moduli> contrastSeries(const PlainCells& cells, const SeriesSettings& settings, Progress& progress);

}  // namespace tomomech
