#include "models/reduced/training.h"

#include "models/reduced/clusters.h"

namespace tomomech {
namespace {

/// Calls `visit(load, offset, strain)` for each solid cell, under each column of `strainBasis`.
template <class Visit>
void solveUnitLoads(ElasticCell& cell, const Visit& visit) {
  const auto none = [](const Extent& /*place*/, Index /*offset*/) { return Vector<6>::Zero(); };
  for (Index load = 0; load < 6; ++load) {
    cell.solve(strainBasis().col(load), none,
               [&](const Extent& /*place*/, Index offset, const Vector<6>& strain) { visit(load, offset, strain); });
  }
}

std::vector<Signature> measureSignatures(ElasticCell& cell) {
  std::vector<Signature> signatures(cell.materials().size());
  const Matrix<6> basis = strainBasis();
  solveUnitLoads(cell, [&](Index load, Index offset, const Vector<6>& strain) {
    for (int part = 0; part < 5; ++part)
      signatures[offset][5 * load + part] = static_cast<float>(basis.col(part).dot(strain));
  });
  return signatures;
}

/// The tensor field of given amplitudes of all modes.
class ModeField {
 public:
  ModeField(const ModeLayout& layout, const Eigen::VectorXd& amplitudes) {
    const Reduction& reduction = layout.reduction;
    for (Index subset = 0; subset < reduction.count(); ++subset) {
      weights_.emplace_back(reduction[subset].modes.lazyProduct(
          amplitudes.segment(reduction.firstMode(subset), reduction.modes(subset))));
    }
  }

  /// From the shapes in a cell of the subset.
  [[nodiscard]] Vector<6> at(Index subset, const Tensors& shapes) const { return shapes.lazyProduct(weights_[subset]); }

 private:
  std::vector<Eigen::VectorXd> weights_;
};

/// Solves under the causes, and calls `visit(place, subset, shapes, inelastic field, strain)` for each solid cell.
template <class Visit>
void solveCauses(ElasticCell& cell, const ModeLayout& layout, const Eigen::VectorXd& causes, const Visit& visit) {
  const ModeField inelastic(layout, causes.tail(layout.reduction.modes()));
  Tensors shapes;
  const auto enter = [&](const Extent& place, Index offset) {
    const Index subset = layout.labels[offset] - 1;
    layout.shapes.evaluate(layout.reduction.solidOf(subset), place, offset, shapes);
    return subset;
  };
  cell.solve(
      causes.head<6>(),
      [&](const Extent& place, Index offset) {
        const Index subset = enter(place, offset);
        return layout.reduction.solidOf(subset).stress(-inelastic.at(subset, shapes), causes[Reduction::kThermalLoad]);
      },
      [&](const Extent& place, Index offset, const Vector<6>& strain) {
        visit(place, enter(place, offset), shapes, inelastic, strain);
      });
}

}  // namespace

void learnShapes(ElasticCell& cell, const std::vector<TfaSolid>& solids, float* strains, Index fields) {
  solveUnitLoads(cell, [&](Index load, Index offset, const Vector<6>& strain) {
    const Matrix<6>& basis = solids[cell.materials()[offset] - 1].basis();
    const Vector<6> part = basis * (basis.transpose() * strain);
    std::copy_n(part.data(), 6, strains + 6 * (fields * offset + load));
  });
}

Partition chooseSubsets(ElasticCell& cell, const std::vector<TfaSolid>& solids, const ModeShapes& shapes,
                        const SubsetSettings& settings) {
  const std::vector<std::uint16_t>& materials = cell.materials();
  std::vector<int> parts = blocksOf(cell.size(), settings.cuts);
  const std::vector<Signature> signatures = settings.clusters > 1 ? measureSignatures(cell) : std::vector<Signature>();
  for (int material = 1; const TfaSolid& solid : solids) {
    std::vector<Index> members;
    for (Index offset = 0; offset < std::ssize(materials); ++offset) {
      if (materials[offset] == material) members.push_back(offset);
    }
    if (solid.directions() == 0) {
      for (const Index offset : members) parts[offset] = 0;
    } else if (settings.clusters > 1) {
      cluster(signatures, members, settings.clusters, parts);
    }
    ++material;
  }
  return partition(cell.size(), materials, parts, solids, shapes);
}

void measureInfluences(ElasticCell& cell, const ModeLayout& layout, double* influences,
                       const Progress::Listener& listen) {
  const Reduction& reduction = layout.reduction;
  Progress progress(reduction.causes(), listen);
  for (Index cause = 0; cause < reduction.causes(); ++cause) {
    Eigen::Map<Eigen::VectorXd> effects(influences + cause * reduction.effects(), reduction.effects());
    effects.setZero();
    std::vector<Eigen::VectorXd> alongShapes;
    for (Index subset = 0; subset < reduction.count(); ++subset)
      alongShapes.emplace_back(Eigen::VectorXd::Zero(reduction[subset].modes.rows()));
    solveCauses(cell, layout, Eigen::VectorXd::Unit(reduction.causes(), cause),
                [&](const Extent& /*place*/, Index subset, const Tensors& shapes, const ModeField& /*inelastic*/,
                    const Vector<6>& strain) {
                  alongShapes[subset] += shapes.transpose().lazyProduct(strain);
                  effects.segment<6>(reduction.meanStrainAt(subset)) += strain;
                });
    for (Index subset = 0; subset < reduction.count(); ++subset) {
      const double cells = reduction[subset].fraction * static_cast<double>(pointCount(cell.size()));
      effects.segment(reduction.firstMode(subset), reduction.modes(subset)) =
          reduction[subset].modes.transpose().lazyProduct(alongShapes[subset]) / cells;
      effects.segment<6>(reduction.meanStrainAt(subset)) /= cells;
    }
    progress.advance();
  }
}

void rebuildFields(ElasticCell& cell, const ModeLayout& layout, const ReducedState& state, Snapshot& snapshot) {
  std::vector<ModeField> patterns;
  for (const auto& pattern : state.patterns.colwise()) patterns.emplace_back(layout, pattern);
  solveCauses(cell, layout, state.causes,
              [&](const Extent& place, Index subset, const Tensors& shapes, const ModeField& inelastic,
                  const Vector<6>& strain) {
                const MeanState local = layout.reduction.solidOf(subset).state(strain, inelastic.at(subset, shapes),
                                                                               state.causes[Reduction::kThermalLoad]);
                double squares = 0;
                for (const ModeField& pattern : patterns) squares += pattern.at(subset, shapes).squaredNorm();
                const PhaseRecord record{toRows(fromMandel(local.strain)), local.stress, std::sqrt(squares), 1, 1};
                snapshot.record(place, {&record, 1});
              });
  snapshot.keepDisplacements(cell.displacements(), cell.size());
}

}  // namespace tomomech
