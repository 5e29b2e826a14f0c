#pragma once
#include <omp.h>

#include <algorithm>

#include "grid/slab.h"
#include "solvers/cell_laws.h"
#include "solvers/element.h"
#include "solvers/linear_operator.h"

namespace tomomech {

/// Nodal forces from nodal values on a periodic grid, with no stored matrix.
template <class Real, int Components, class Laws>
class StiffnessOperator final : public LinearOperator<Real, Components> {
 public:
  using Field = NodalField<Real, Components>;

  StiffnessOperator(const Slab& slab, Laws laws, const Discretisation& grid)
      : slab_(slab),
        laws_(std::move(laws)),
        spacing_(grid.spacing),
        hourglass_(grid.hourglass),
        shares_(std::min<Index>(omp_get_max_threads(), slab.planes())),
        spills_(slab.size(), shares_ - 1) {}

  ForceSums apply(Field& values, const Voigt& meanStrain, Field& forces) override {
    slab_.fetchHalo(values);
    const Element<Real, Components> element(spacing_, hourglass_, meanStrain);
    const auto boundary = [&](Index share) { return slab_.planes() * share / shares_; };
    std::vector<ForceSums> partial(shares_);
    // Each thread owns a run of layers. What its top layer adds to the next thread's first plane waits in a spill.
#pragma omp parallel for schedule(static, 1)
    for (Index share = 0; share < shares_; ++share) {
      ForceSums sums;
      const Index end = boundary(share + 1);
      std::fill_n(forces.plane(boundary(share)), forces.planeLength(), Real{0});
      for (Index z = boundary(share); z < end; ++z) {
        Real* upper = z + 1 == end && share + 1 < shares_ ? spills_.plane(share) : forces.plane(z + 1);
        applyLayer(element, values, z, {forces.plane(z), upper}, sums);
      }
      partial[share] = sums;
    }
#pragma omp parallel for
    for (Index share = 1; share < shares_; ++share) {
      Real* plane = forces.plane(boundary(share));
      std::transform(plane, plane + forces.planeLength(), spills_.plane(share - 1), plane, std::plus<>());
    }
    slab_.returnHalo(forces);

    ForceSums total;
    for (const ForceSums& sums : partial) {
      total.work += sums.work;
      for (int entry = 0; entry < 6; ++entry) total.stress[entry] += sums.stress[entry];
    }
    total.work = slab_.sum(total.work);
    total.stress = slab_.sum(total.stress);
    return total;
  }

 private:
  using Voxel = Element<Real, Components>;
  using Kind = typename Laws::Kind;
  /// The first component of the four node rows around a row of cells: bit 0 is the step in y, bit 1 in z.
  template <class Pointer>
  using Edges = std::array<Pointer, 4>;

  /// Adds to the lower plane and overwrites the upper.
  void applyLayer(const Voxel& element, const Field& values, Index z, const std::array<Real*, 2>& planes,
                  ForceSums& sums) const {
    const Index rows = slab_.size()[1];
    const Index stride = values.stride();
    const auto clearUpper = [&](Index y) {
      for (int component = 0; component < Components; ++component) {
        std::fill_n(planes[1] + (component * rows + y) * stride, stride, Real{0});
      }
    };
    clearUpper(0);
    for (Index y = 0; y < rows; ++y) {
      const Index next = nextAround(y, rows);
      if (next != 0) clearUpper(next);
      applyRow(element, z * rows + y,
               {values.row(z, 0, y), values.row(z, 0, next), values.row(z + 1, 0, y), values.row(z + 1, 0, next)},
               {planes[0] + y * stride, planes[0] + next * stride, planes[1] + y * stride, planes[1] + next * stride},
               rows * stride, sums);
    }
  }

  void applyRow(const Voxel& element, Index row, const Edges<const Real*>& in, const Edges<Real*>& out,
                Index componentStride, ForceSums& total) const {
    typename Voxel::Sums sums;
    // Forces on the far corners belong to the next node along x, and those of the last lane to the next pack.
    std::array<Pack<Real>, std::size_t{4} * Components> carried{};
    bool carrying = false;
    bool touched = false;
    for (Index pack = 0; pack < laws_.packsInRow(); ++pack) {
      const Index x = pack * kLanes<Real>;
      const Kind kind = laws_.kind(row, pack);
      if (kind == Kind::empty && !carrying) continue;
      carrying = kind != Kind::empty;
      touched = true;
      typename Voxel::Corners forces{};
      if (kind == Kind::anisotropic) {
        forces = element.forces(laws_.anisotropic(row, x), gather(in, componentStride, x), sums);
      } else if (carrying) {
        forces = element.forces(laws_.isotropic(row, x, kind), gather(in, componentStride, x), sums);
      }
#pragma GCC unroll 12
      for (int line = 0; line < 4 * Components; ++line) {
        const std::size_t edge = line / Components;
        const int component = line % Components;
        Real* nodes = out[edge] + component * componentStride + x;
        const Pack<Real>& far = forces[2 * edge + 1][component];
        storePack(nodes, loadPack(nodes) + forces[2 * edge][component] + shiftIn<Real>(carried[line], far));
        carried[line] = far;
      }
    }
    if (!touched) return;
    for (int line = 0; line < 4 * Components; ++line) {
      Real* nodes = out[line / Components] + line % Components * componentStride;
      nodes[0] += std::exchange(nodes[slab_.size()[0]], Real{0});
    }
    total.work += sumOfLanes<Real>(sums.work);
    for (int entry = 0; entry < strainCount(Components); ++entry) {
      total.stress[entry] += sumOfLanes<Real>(sums.stress[entry]);
    }
  }

  [[gnu::always_inline]] static typename Voxel::Corners gather(const Edges<const Real*>& in, Index componentStride,
                                                               Index x) {
    typename Voxel::Corners values;
#pragma GCC unroll 24
    for (int item = 0; item < 8 * Components; ++item) {
      const int corner = item / Components;
      const int component = item % Components;
      values[corner][component] = loadPack(in[corner / 2] + component * componentStride + x + corner % 2);
    }
    return values;
  }

  Slab slab_;
  Laws laws_;
  Spacing spacing_;
  double hourglass_;
  Index shares_;
  Field spills_;
};

}  // namespace tomomech
