#pragma once
#include <algorithm>
#include <limits>

#include "materials/laws/law.h"

namespace tomomech {

/// What one solid of one cell carries at the end of a step.
struct PhaseRecord {
  Vector<9> gradient = Vector<9>::Zero();  ///< Symmetric at small strain.
  Vector<6> stress = Vector<6>::Zero();    ///< Cauchy's, as a Mandel vector.
  double accumulated = 0;
  double volume = 0;                                             ///< Deformed over undeformed. One at small strain.
  double leastVolume = std::numeric_limits<double>::infinity();  ///< The same at the most compressed point.
};

/// Totals over the cells of one material.
struct PhaseSums {
  double cells = 0, deformedCells = 0, yieldedCells = 0;
  Vector<9> gradient = Vector<9>::Zero();
  Vector<6> stress = Vector<6>::Zero();  ///< Weighted by the deformed volume.
  double accumulated = 0, mostAccumulated = 0;
  double leastVolume = std::numeric_limits<double>::infinity();

  void add(const PhaseRecord& record, double fraction) {
    const double deformed = fraction * record.volume;
    merge({fraction, deformed, record.accumulated > 0 ? fraction : 0, fraction * record.gradient,
           deformed * record.stress, fraction * record.accumulated, record.accumulated, record.leastVolume});
  }

  void merge(const PhaseSums& other) {
    cells += other.cells;
    deformedCells += other.deformedCells;
    yieldedCells += other.yieldedCells;
    gradient += other.gradient;
    stress += other.stress;
    accumulated += other.accumulated;
    mostAccumulated = std::max(mostAccumulated, other.mostAccumulated);
    leastVolume = std::min(leastVolume, other.leastVolume);
  }
};

}  // namespace tomomech
