#pragma once
#include "core/progress.h"
#include "models/reduced/elastic_cell.h"
#include "models/reduced/reduction.h"
#include "solvers/nonlinear/snapshot.h"

namespace tomomech {

/// How the solids that are not elastic are split: into blocks, or with more than one cluster, into those.
struct SubsetSettings {
  std::array<std::vector<Index>, 3> cuts;  ///< See `blocksOf`.
  int clusters;
};

/// Where the modes of a reduced model lie in the cells.
struct ModeLayout {
  const Reduction& reduction;
  const ModeShapes& shapes;
  const std::uint16_t* labels;
};

/// Writes six of the `strains` of `ModeShapes`, which has `fields` in all: those of this cell under each unit load.
void learnShapes(ElasticCell& cell, const std::vector<TfaSolid>& solids, float* strains, Index fields);

Partition chooseSubsets(ElasticCell& cell, const std::vector<TfaSolid>& solids, const ModeShapes& shapes,
                        const SubsetSettings& settings);

/// Writes the effects of a unit of each cause, one after another. That takes an elastic solve for each.
void measureInfluences(ElasticCell& cell, const ModeLayout& layout, double* influences,
                       const Progress::Listener& listen);

/// The fields of a step, by one elastic solve.
void rebuildFields(ElasticCell& cell, const ModeLayout& layout, const ReducedState& state, Snapshot& snapshot);

}  // namespace tomomech
