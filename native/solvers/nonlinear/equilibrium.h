#pragma once
#include <omp.h>

#include "solvers/nonlinear/material_points.h"
#include "solvers/nonlinear/mounting.h"
#include "solvers/stepping/checkpoint.h"
#include "solvers/stepping/mixed_control.h"

namespace tomomech {

/// A scheme with its material points, in its last converged state: the forces that a step from there leaves, and their
/// derivative. Sums come back as means over the cells, and do not depend on the number of threads.
/// Each rank holds the slab of its phases, and counts z from there.
///
/// The hourglass forces grow by their stiffness times the step's change. Only their sum on each node is remembered.
template <class Real>
class Equilibrium {
 public:
  /// Gets a cell, and a record for each of its solids. Called from many threads.
  using Recorder = std::function<void(const Extent&, std::span<const PhaseRecord>)>;

  /// With the mounting of a `part`, the means are the amplitudes of its deformations.
  Equilibrium(const CellPhases& phases, const Materials& materials, const SchemeSettings& settings, bool keepsTangent,
              const Mounting* part = nullptr)
      : phases_(phases),
        part_(part),
        settings_(settings),
        materialCount_(std::visit([](const auto& laws) { return laws.size(); }, materials.laws)),
        scheme_(makeScheme<Real>(settings)),
        points_(makeMaterialPoints<Real>(phases, materials, settings, keepsTangent)),
        committed_(makeUnknowns()),
        hourglassForces_(makeUnknowns()),
        bandAxis_(phases.slabCells()[2] >= std::min<Index>(8, settings.cells[1]) ? 2 : 1),
        bands_(std::max<Index>(1, phases.slabCells()[bandAxis_] / 8 * 2)) {
    for (int item = 0; item < 2 * omp_get_max_threads(); ++item)
      rows_.emplace_back(settings.cells[0], settings.points());
    for (int item = 0; part != nullptr && item < 2; ++item) wholes_.push_back(makeUnknowns());
  }

  [[nodiscard]] Unknowns<Real> makeUnknowns() const {
    return {settings_.boundary.nodesOf(settings_.cells), scheme_->planes(), phases_.slab().isShared()};
  }
  [[nodiscard]] Scheme<Real>& scheme() { return *scheme_; }
  [[nodiscard]] const Unknowns<Real>& committed() const { return committed_; }
  /// The committed ones, less those of a uniform strain.
  [[nodiscard]] const NodalField<Real, 3>& displacements() { return wholeOf(committed_, 0); }
  [[nodiscard]] std::span<Real> history() { return points_->history(); }
  [[nodiscard]] std::span<const float> stiffnesses() const { return points_->stiffnesses(); }
  [[nodiscard]] double cellCount() const { return static_cast<double>(pointCount(settings_.cells)); }
  [[nodiscard]] Checkpoint::Parts state() {
    return {slabBytesOf(committed_.values()), bytesOf(&committed_.mean), slabBytesOf(hourglassForces_.values()),
            slabBytesOf(points_->history())};
  }

  /// Overwrites the forces. Their mean is the mean stress.
  PointSums evaluate(Unknowns<Real>& change, const Increment& increment, bool tangent, bool hourglass,
                     Unknowns<Real>& forces) {
    const Evaluation evaluation{uniformGradient(committed_.mean + change.mean), increment, tangent, hourglass};
    forces.combine(0, 1, hourglassForces_, false);
    const NodalField<Real, 3>& before = displacements();
    return assemble(change, forces, [&](const Row& row, PointSums& sums) {
      scheme_->gather(before, row.y, row.z, row.before);
      points_->evaluate(row.number, evaluation, row.before, row.change, sums);
    });
  }

  /// Overwrites the forces with the tangent times a direction, and returns their product with it.
  double applyTangent(Unknowns<Real>& direction, Unknowns<Real>& forces) {
    const Vector<9> mean = uniformGradient(direction.mean);
    forces.clear();
    const auto apply = [&](const Row& row, PointSums& sums) {
      points_->applyTangent(row.number, mean, row.change, sums);
    };
    return assemble(direction, forces, apply).squares;
  }

  /// Returns the totals of each material.
  std::vector<PhaseSums> commit(Unknowns<Real>& change, const Increment& increment, const Recorder& record) {
    const Evaluation evaluation{uniformGradient(committed_.mean + change.mean), increment, false, false};
    std::vector<std::vector<PhaseSums>> totals(bands_, std::vector<PhaseSums>(materialCount_));
    const NodalField<Real, 3>& before = displacements();
    assemble(change, hourglassForces_, [&](const Row& row, PointSums& /*sums*/) {
      scheme_->gather(before, row.y, row.z, row.before);
      points_->commit(row.number, evaluation, row.before, row.change,
                      [&](Index x, std::span<const PhaseRecord> records) {
                        const std::vector<Share>& solids = phases_.recipes()[phases_.row(row.number)[x]].solids;
                        for (std::size_t solid = 0; solid < solids.size(); ++solid) {
                          totals[row.band][solids[solid].material].add(records[solid], solids[solid].fraction);
                        }
                        if (record) record({x, row.y, row.z}, records);
                      });
    });
    committed_.combine(1, 1, change);
    for (Index band = 1; band < bands_; ++band) {
      for (std::size_t material = 0; material < materialCount_; ++material)
        totals[0][material].merge(totals[band][material]);
    }
    for (PhaseSums& sums : totals[0]) sums = ranks::merged(sums);
    return totals[0];
  }

 private:
  struct Row {
    Index band, number, y, z;
    PointRows<Real>&before, &change;
  };

  [[nodiscard]] Vector<9> uniformGradient(const Vector<6>& mean) const {
    return part_ == nullptr ? meanGradient(mean) : Vector<9>::Zero();
  }

  /// All of the displacements but those of a uniform strain, with their halo.
  const NodalField<Real, 3>& wholeOf(Unknowns<Real>& values, int scratch) {
    if (phases_.slab().isShared()) phases_.slab().fetchHalo(values.field);
    if (part_ == nullptr) return values.field;
    part_->expand(values, wholes_[scratch].field);
    return wholes_[scratch].field;
  }

  /// The cells are cut into bands at least four thick. Those of one parity touch no common node, and run together.
  PointSums assemble(Unknowns<Real>& values, Unknowns<Real>& forces,
                     const std::function<void(const Row&, PointSums&)>& respond) {
    const Slab& slab = phases_.slab();
    const Extent cells = phases_.slabCells();
    const NodalField<Real, 3>& whole = wholeOf(values, 1);
    if (slab.isShared()) std::fill_n(forces.field.plane(slab.planes()), forces.field.planeLength(), Real{0});
    std::vector<PointSums> partial(bands_);
    for (Index parity = 0; parity < 2; ++parity) {
#pragma omp parallel for schedule(dynamic) if (bands_ > 2)
      for (Index band = parity; band < bands_; band += 2) {
        PointRows<Real>* const own = &rows_[2 * static_cast<std::size_t>(omp_get_thread_num())];
        Window rows{{0, 0, 0}, {1, cells[1], cells[2]}};
        rows.first[bandAxis_] = cells[bandAxis_] * band / bands_;
        rows.end[bandAxis_] = cells[bandAxis_] * (band + 1) / bands_;
        PointSums sums;
        rows.forEach([&](const Extent& first) {
          const Row row{band, first[1] + cells[1] * first[2], first[1], first[2], own[0], own[1]};
          if (!sums.admissible || points_->isEmpty(row.number)) return;
          scheme_->gather(whole, row.y, row.z, row.change);
          respond(row, sums);
          scheme_->scatter(row.change, row.y, row.z, forces.field);
        });
        partial[band] = sums;
      }
    }
    if (slab.isShared()) slab.returnHalo(forces.field);
    PointSums total;
    for (const PointSums& sums : partial) total.merge(sums);
    total = ranks::merged(total);
    const double share = 1 / cellCount();
    total = {share * total.stress, share * total.squares,   share * total.bulk,
             share * total.shear,  share * total.hourglass, total.admissible && std::isfinite(total.squares)};
    forces.mean = part_ == nullptr ? conjugateStress(total.stress) : part_->conjugate(forces.field);
    return total;
  }

  const CellPhases& phases_;
  const Mounting* part_;
  SchemeSettings settings_;
  std::size_t materialCount_;
  std::unique_ptr<Scheme<Real>> scheme_;
  std::unique_ptr<MaterialPoints<Real>> points_;
  Unknowns<Real> committed_, hourglassForces_;
  std::vector<Unknowns<Real>> wholes_;
  int bandAxis_;
  Index bands_;
  std::vector<PointRows<Real>> rows_;
};

}  // namespace tomomech
