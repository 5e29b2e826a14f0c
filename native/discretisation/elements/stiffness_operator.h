#pragma once
#include <omp.h>

#include <algorithm>
#include <optional>

#include "core/lane_sums.h"
#include "discretisation/elements/cell_laws.h"
#include "discretisation/elements/element.h"
#include "discretisation/elements/linear_operator.h"
#include "parallel/slab.h"

namespace tomomech {

/// Nodal forces from nodal values on a periodic grid, with no stored matrix.
template <class Real, int Components, class Laws>
class StiffnessOperator final : public LinearOperator<Real, Components> {
 public:
  using Field = NodalField<Real, Components>;

  /// With `sumsApart`, the two layers at a plane are summed each on its own, as they are between two threads or ranks.
  /// That costs a pass over the plane, and rounds the forces alike however the grid is shared.
  StiffnessOperator(const Slab& slab, Laws laws, const Discretisation& grid, bool sumsApart = false)
      : slab_(slab),
        laws_(std::move(laws)),
        spacing_(grid.spacing),
        hourglass_(grid.hourglass),
        shares_(std::min<Index>(omp_get_max_threads(), slab.planes())),
        sumsApart_(sumsApart) {}

  ForceSums apply(Field& values, const Voigt& meanStrain, Field& forces) override {
    return sweep([](Index /*z*/) {}, values, meanStrain, forces);
  }

  ForceSums writeAndApply(const Slab& /*slab*/, const std::function<void(Index)>& write, Field& values,
                          Field& forces) override {
#pragma omp parallel for schedule(static, 1)
    for (Index share = 0; share < shares_; ++share) write(boundary(share));
    return sweep(write, values, {}, forces);
  }

 private:
  using Voxel = Element<Real, Components>;
  using Kind = typename Laws::Kind;
  using Corners = typename Voxel::Corners;
  /// Forces on the far corners belong to the next node along x, and those of the last lane to the next pack.
  using Carried = std::array<std::array<Pack<Real>, Components>, 4>;

  /// Conduction would only compile the same kernel twice.
  static constexpr bool kHasCubeTerms = Components == 3;

  /// A row of cells, and the first component of the four rows of nodes around it. Bit 0 is the step in y, bit 1 in z.
  struct Row {
    Index number;
    std::array<const Real*, 4> in;
    std::array<Real*, 4> out;
    Index componentStride;
  };

  struct LayerSums {
    LaneSums<Real> work;
    std::array<LaneSums<Real>, kStrains<Components>> stress;
  };

  /// The first plane of a thread's share.
  [[nodiscard]] Index boundary(Index share) const { return slab_.planes() * share / shares_; }

  /// `write` gets all planes but the first of each share.
  ForceSums sweep(const std::function<void(Index)>& write, Field& values, const Voigt& meanStrain, Field& forces) {
    slab_.fetchHalo(values);
    if (!spills_) spills_ = forces.planesLike(sumsApart_ ? 2 * shares_ : shares_ - 1);
    Field& spills = *spills_;
    const Voxel element(spacing_, hourglass_, meanStrain);
    const auto addTo = [&](Real* plane, const Real* other) {
      std::transform(plane, plane + forces.planeLength(), other, plane, std::plus<>());
    };
    std::vector<ForceSums> partial(shares_);
    // Each thread owns a run of layers. What its top layer adds to the next thread's first plane waits in a spill.
#pragma omp parallel for schedule(static, 1)
    for (Index share = 0; share < shares_; ++share) {
      ForceSums sums;
      const Index end = boundary(share + 1);
      std::fill_n(forces.plane(boundary(share)), forces.planeLength(), Real{0});
      for (Index z = boundary(share); z < end; ++z) {
        if (z + 1 < end) write(z + 1);
        Real* upper = z + 1 == end && share + 1 < shares_ ? spills.plane(share) : forces.plane(z + 1);
        Real* const lower = sumsApart_ ? spills.plane(shares_ + share) : forces.plane(z);
        if (sumsApart_) std::fill_n(lower, forces.planeLength(), Real{0});
        applyLayer(element, values, z, {lower, upper}, sums);
        if (sumsApart_) addTo(forces.plane(z), lower);
      }
      partial[share] = sums;
    }
#pragma omp parallel for
    for (Index share = 1; share < shares_; ++share) addTo(forces.plane(boundary(share)), spills.plane(share - 1));
    slab_.returnHalo(forces);
    return totalOf(partial);
  }

  /// Over all threads and ranks.
  [[nodiscard]] ForceSums totalOf(const std::vector<ForceSums>& partial) const {
    ForceSums total;
    for (const ForceSums& sums : partial) {
      total.work += sums.work;
      for (int entry = 0; entry < 6; ++entry) total.stress[entry] += sums.stress[entry];
    }
    total.work = slab_.sum(total.work);
    total.stress = slab_.sum(total.stress);
    return total;
  }

  /// Adds to the lower plane and overwrites the upper.
  void applyLayer(const Voxel& element, const Field& values, Index z, const std::array<Real*, 2>& planes,
                  ForceSums& sums) const {
    const Index rows = slab_.size()[1];
    const Index stride = values.stride();
    const Index componentStride = values.planeLength() / Components;
    const auto clearUpper = [&](Index y) {
      for (int component = 0; component < Components; ++component) {
        std::fill_n(planes[1] + component * componentStride + y * stride, stride, Real{0});
      }
    };
    clearUpper(0);
    auto kernel = &StiffnessOperator::applyRow<false>;
    if (element.isCube()) kernel = &StiffnessOperator::applyRow<kHasCubeTerms>;
    LayerSums layer;
    for (Index y = 0; y < rows; ++y) {
      const Index next = nextAround(y, rows);
      if (next != 0) clearUpper(next);
      const Row row{
          z * rows + y,
          {values.row(z, 0, y), values.row(z, 0, next), values.row(z + 1, 0, y), values.row(z + 1, 0, next)},
          {planes[0] + y * stride, planes[0] + next * stride, planes[1] + y * stride, planes[1] + next * stride},
          componentStride};
      (this->*kernel)(element, row, layer);
    }
    sums.work += layer.work.total();
    for (int entry = 0; entry < strainCount(Components); ++entry) sums.stress[entry] += layer.stress[entry].total();
  }

  template <bool Cube>
  [[gnu::noinline]] void applyRow(const Voxel& element, const Row row, LayerSums& layer) const {
    typename Voxel::Sums sums;
    Carried carried{};
    bool carrying = false;
    bool touched = false;
    for (Index pack = 0, packs = laws_.packsInRow(); pack < packs; ++pack) {
      const Index x = pack * kLanes<Real>;
      const Kind kind = laws_.kind(row.number, pack);
      if (kind == Kind::anisotropic) {
        scatter(element.template respond<false>(laws_.anisotropic(row.number, x), modesAt(row, x), sums), row, x,
                carried);
      } else if (kind != Kind::empty) {
        scatter(element.template respond<Cube>(laws_.isotropic(row.number, x, kind), modesAt(row, x), sums), row, x,
                carried);
      } else if (carrying) {
        scatter({}, row, x, carried);
      }
      carrying = kind != Kind::empty;
      touched = touched || carrying;
    }
    if (!touched) return;
    const Index length = slab_.size()[0];
    for (int line = 0; line < 4 * Components; ++line) {
      Real* nodes = row.out[line / Components] + line % Components * row.componentStride;
      nodes[0] += std::exchange(nodes[length], Real{0});
    }
    layer.work.add(sums.work);
    for (int entry = 0; entry < strainCount(Components); ++entry) layer.stress[entry].add(sums.stress[entry]);
  }

  [[gnu::always_inline]] static Corners modesAt(const Row& row, Index x) {
    Corners values;
#pragma GCC unroll 3
    for (int component = 0; component < Components; ++component) {
#pragma GCC unroll 8
      for (int corner = 0; corner < 8; ++corner)
        values[corner][component] = loadPack(row.in[corner / 2] + component * row.componentStride + x + corner % 2);
#pragma GCC unroll 3
      for (unsigned axis = 0; axis < 3; ++axis) Voxel::template butterfliesAlong<false>(axis, component, values);
    }
    return values;
  }

  /// Adds the modes of the forces to the nodes. The two elements at a node along x are joined first, which halves
  /// what is left to do along y and z.
  [[gnu::always_inline]] static void scatter(Corners forces, const Row& row, Index x, Carried& carried) {
#pragma GCC unroll 3
    for (int component = 0; component < Components; ++component) {
      Voxel::template butterfliesAlong<true>(0, component, forces);
#pragma GCC unroll 4
      for (std::size_t edge = 0; edge < 4; ++edge) {
        const Pack<Real> far = forces[2 * edge + 1][component];
        forces[2 * edge][component] += shiftIn<Real>(std::exchange(carried[edge][component], far), far);
      }
      Voxel::template butterfliesAlong<true>(1, component, forces);
      Voxel::template butterfliesAlong<true>(2, component, forces);
#pragma GCC unroll 4
      for (std::size_t edge = 0; edge < 4; ++edge) {
        Real* const nodes = row.out[edge] + component * row.componentStride + x;
        storePack(nodes, loadPack(nodes) + forces[2 * edge][component]);
      }
    }
  }

  Slab slab_;
  Laws laws_;
  Spacing spacing_;
  double hourglass_;
  Index shares_;
  bool sumsApart_;
  std::optional<Field> spills_;
};

}  // namespace tomomech
