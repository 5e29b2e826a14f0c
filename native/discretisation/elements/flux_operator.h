#pragma once
#include <vector>

#include "core/window.h"
#include "discretisation/elements/linear_operator.h"
#include "materials/boxels/cell_model.h"

namespace tomomech {

/// Conduction by finite volumes: a temperature in each cell, and through each face the flux of two half cells in
/// series. Only the diagonal of a cell's conductivity counts.
template <class Real>
class FluxOperator final : public LinearOperator<Real, 1> {
 public:
  using Field = NodalField<Real, 1>;

  /// Conductivities are divided by `unit`.
  FluxOperator(const Slab& slab, const CellModel& model, const Discretisation& grid, double unit)
      : slab_(slab), model_(model), grid_(grid), unit_(unit), faces_{Field(slab), Field(slab), Field(slab)} {
    forEachInParallel(model.size, [&](const Extent& cell, Index /*offset*/) {
      for (int axis = 0; axis < 3; ++axis) {
        Extent next = cell;
        next[axis] = nextAround(cell[axis], model.size[axis]);
        const double near = conductivity(cell, axis);
        const double far = conductivity(next, axis);
        faces_[axis].row(cell[2], 0, cell[1])[cell[0]] =
            static_cast<Real>(near > 0 && far > 0 ? 2 * near * far / (near + far) : 0);
      }
    });
  }

  void prepareFor(int strain) override { loaded_ = strain; }

  ForceSums apply(Field& values, const Voigt& meanStrain, Field& forces) override {
    const Extent& size = slab_.size();
    std::vector<ForceSums> planes(size[2]);
#pragma omp parallel for
    for (Index z = 0; z < size[2]; ++z) {
      for (Index y = 0; y < size[1]; ++y) applyRow(values, meanStrain, y, z, forces.row(z, 0, y), planes[z]);
    }
    ForceSums total =
        grid_.boundary.isPeriodic() ? ForceSums{} : addDirichletFaces(values, meanStrain[loaded_], forces);
    for (const ForceSums& plane : planes) {
      total.work += plane.work;
      for (int axis = 0; axis < 3; ++axis) total.stress[axis] += plane.stress[axis];
    }
    return total;
  }

 private:
  [[nodiscard]] double conductivity(const Extent& cell, int axis) const {
    return model_.moduli[model_.laws[offsetOf(model_.size, cell[0], cell[1], cell[2])]][axis][axis] / unit_;
  }

  void applyRow(const Field& values, const Voigt& gradient, Index y, Index z, Real* forces, ForceSums& sums) const {
    const Extent& size = slab_.size();
    const Real* const own = values.row(z, 0, y);
    std::fill_n(forces, values.stride(), Real{0});
    // Adds what flows in through the faces behind some cells, less what leaves through those ahead.
    const auto addFaces = [&](int axis, Index first, Index end, const Real* ahead, const Real* behind,
                              const Real* facesBehind) {
      const Real* const facesAhead = faces_[axis].row(z, 0, y);
      const auto slope = static_cast<Real>(1 / grid_.spacing[axis]);
      const auto mean = static_cast<Real>(gradient[axis]);
      double total = 0;
      double work = 0;
#pragma omp simd reduction(+ : total, work)
      for (Index x = first; x < end; ++x) {
        const Real rise = slope * (ahead[x] - own[x]);
        const Real flux = facesAhead[x] * (rise + mean);
        forces[x] += slope * (facesBehind[x - first] * (slope * (own[x] - behind[x - first]) + mean) - flux);
        total += flux;
        work += flux * rise;
      }
      sums.stress[axis] += total;
      sums.work += work;
    };
    const Real* const alongX = faces_[0].row(z, 0, y);
    addFaces(0, 0, 1, own + 1, own + size[0] - 1, alongX + size[0] - 1);
    addFaces(0, 1, size[0], own + 1, own, alongX);
    const Index south = (y + size[1] - 1) % size[1];
    const Index below = (z + size[2] - 1) % size[2];
    addFaces(1, 0, size[0], values.row(z, 0, nextAround(y, size[1])), values.row(z, 0, south),
             faces_[1].row(z, 0, south));
    addFaces(2, 0, size[0], values.row(nextAround(z, size[2]), 0, y), values.row(below, 0, y),
             faces_[2].row(below, 0, y));
  }

  /// The two faces across the load are held, half a cell from the centres beside them.
  ForceSums addDirichletFaces(const Field& values, double gradient, Field& forces) const {
    ForceSums sums;
    for (const double side : {1.0, -1.0}) {
      Window layer{{0, 0, 0}, model_.size};
      layer.first[loaded_] = side > 0 ? 0 : model_.size[loaded_] - 2;
      layer.end[loaded_] = layer.first[loaded_] + 1;
      layer.forEach([&](const Extent& cell) {
        const double value = values.row(cell[2], 0, cell[1])[cell[0]];
        const double flux = conductivity(cell, loaded_) * (2 * side * value / grid_.spacing[loaded_] + gradient);
        forces.row(cell[2], 0, cell[1])[cell[0]] += static_cast<Real>(side * flux / grid_.spacing[loaded_]);
        sums.stress[loaded_] += flux / 2;
        sums.work += side * flux * value / grid_.spacing[loaded_];
      });
    }
    return sums;
  }

  Slab slab_;
  const CellModel& model_;
  Discretisation grid_;
  double unit_;
  std::array<Field, 3> faces_;  ///< The conductivity of the face after each cell.
  int loaded_ = 0;
};

}  // namespace tomomech
