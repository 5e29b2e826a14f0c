#pragma once
#include <algorithm>
#include <vector>

#include "discretisation/elements/linear_operator.h"
#include "materials/boxels/cell_model.h"
#include "parallel/bfloat16_field.h"
#include "parallel/halo_planes.h"

namespace tomomech {

/// What a node lacks whose stiffness is this `share` of the uniform material's, over the compliance of that material.
template <class Real>
Real lackOf(Real share) {
  // Above this range it needs no help; below, rounding rules.
  constexpr Real kSoftest = 1e-5;
  constexpr Real kStiffest = 0.5;
  return share > 0 ? 1 / std::min(std::max(share, kSoftest), kStiffest) - 1 / kStiffest : 0;
}

/// The stiffness of a node in the uniform material, over its shear modulus.
inline double nodeStiffness(const Discretisation& grid, int components, const Lame& reference) {
  double curvature = 0;
  for (const double edge : grid.spacing) curvature += 1 / (edge * edge);
  const double coupling = components == 1 ? 1 : (4 + reference.lambda / reference.mu) / 3;
  return coupling * curvature * (1 + 7 * grid.hourglass / 9) / 2;
}

/// A node among pores, cracks or nearly empty boxels is far softer than the uniform material that the preconditioner
/// knows, and would take many iterations to move. This writes, for each node, the compliance of its diagonal that the
/// uniform material lacks. Added to the preconditioner as a Jacobi term, it leaves it symmetric and positive.
///
/// `shareOf(offset)` is the stiffness of a cell of the slab over the uniform material's, whose nodes have the stiffness
/// `diagonal`. `size` counts the slab's cells.
template <class Real, class Share>
void writeJacobiTerm(const Slab& slab, const Extent& size, bool periodic, double diagonal, const Share& shareOf,
                     Bfloat16Field<Real>& compliance) {
  constexpr double kDamping = 0.5;
  const Index planeCells = size[0] * size[1];
  std::vector<Real> top(planeCells);
  for (Index cell = 0; cell < planeCells; ++cell) top[cell] = shareOf((size[2] - 1) * planeCells + cell);
  HaloPlanes<Real> halo;
  halo.fetch(top, planeCells);
  // The nodes on a face may be held.
  const Index margin = periodic ? 0 : 1;
  const Extent& nodes = slab.size();
  const auto factor = static_cast<Real>(kDamping / diagonal);
#pragma omp parallel if (pointCount(size) > 4096)
  {
    std::vector<Real> pairs(planeCells);
    std::vector<Real> fours(size[0] + 1);
#pragma omp for
    for (Index z = 0; z < slab.planes(); ++z) {
      if (slab.firstPlane() + z < margin || slab.firstPlane() + z >= nodes[2] - margin) continue;
      for (Index cell = 0, own = z * planeCells; cell < planeCells; ++cell, ++own)
        pairs[cell] = (shareOf(own) + (z == 0 ? halo.plane(-1)[cell] : shareOf(own - planeCells))) / 8;
      for (Index y = margin; y < nodes[1] - margin; ++y) {
        const Real* const before = pairs.data() + (y == 0 ? size[1] - 1 : y - 1) * size[0];
        std::transform(before, before + size[0], pairs.data() + y * size[0], fours.begin() + 1, std::plus<>());
        fours.front() = fours.back();
        auto* const row = compliance.row(z, y);
#pragma omp simd
        for (Index x = margin; x < nodes[0] - margin; ++x)
          row[x] = Bfloat16Field<Real>::narrow(factor * lackOf(fours[x] + fours[x + 1]));
      }
    }
  }
}

template <class Real>
Bfloat16Field<Real> jacobiTerm(const Slab& slab, const CellModel& model, const Discretisation& grid, int components,
                               const Lame& reference) {
  std::vector<Real> shares;
  shares.reserve(model.moduli.size());
  for (const Moduli& moduli : model.moduli)
    shares.push_back(static_cast<Real>(isotropicPart(components, moduli).mu / reference.mu));
  Bfloat16Field<Real> compliance(slab);
  writeJacobiTerm(
      slab, {model.size[0], model.size[1], slab.planes()}, grid.boundary.isPeriodic(),
      nodeStiffness(grid, components, reference), [&](Index cell) { return shares[model.laws[cell]]; }, compliance);
  return compliance;
}

/// Adds the term's answer to the forces, and returns the product of the two over all ranks. The sum does not depend on
/// the number of threads.
template <class Real>
double addJacobiTerm(const Slab& slab, Bfloat16Field<Real>& compliance, const NodalField<Real, 3>& forces,
                     NodalField<Real, 3>& correction) {
  std::vector<double> products(slab.planes());
  const Index length = slab.size()[1] * forces.stride();
#pragma omp parallel for schedule(static) if (length * slab.planes() > 8192)
  for (Index z = 0; z < slab.planes(); ++z) {
    Pack<Real> sum{};
    for (int component = 0; component < 3; ++component) {
      const auto* const own = compliance.row(z, 0);
      const Real* const from = forces.row(z, component, 0);
      Real* const to = correction.row(z, component, 0);
      for (Index node = 0; node < length; node += kLanes<Real>) {
        const Pack<Real> moved = Bfloat16Field<Real>::load(own + node) * loadPack(from + node);
        sum += moved * loadPack(from + node);
        storePack(to + node, loadPack(to + node) + moved);
      }
    }
    products[z] = sumOfLanes<Real>(sum);
  }
  return slab.sum(std::accumulate(products.begin(), products.end(), 0.0));
}

}  // namespace tomomech
