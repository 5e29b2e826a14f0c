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

/// A node among pores or nearly empty boxels is far softer than the uniform material that the preconditioner knows, and
/// would take many iterations to move. This is, for each node, the compliance of its diagonal that the uniform material
/// lacks. Added to the preconditioner as a Jacobi term, it leaves it symmetric and positive.
template <class Real>
Bfloat16Field<Real> jacobiTerm(const Slab& slab, const CellModel& model, const Discretisation& grid, int components,
                               const Lame& reference) {
  constexpr double kDamping = 0.5;
  double curvature = 0;
  for (const double edge : grid.spacing) curvature += 1 / (edge * edge);
  const double coupling = components == 1 ? 1 : (4 + reference.lambda / reference.mu) / 3;
  const double diagonal = coupling * curvature * (1 + 7 * grid.hourglass / 9) / 2;
  std::vector<Real> shares;
  shares.reserve(model.moduli.size());
  for (const Moduli& moduli : model.moduli)
    shares.push_back(static_cast<Real>(isotropicPart(components, moduli).mu / reference.mu / 8));
  const Extent& size = model.size;
  Bfloat16Field<Real> compliance(slab);
  // Each rank numbers its laws in its own way, so it is their shares that cross to the next slab.
  std::vector<Real> top;
  for (const auto law : std::span(model.laws).last(size[0] * size[1])) top.push_back(shares[law]);
  HaloPlanes<Real> halo;
  halo.fetch(top, std::ssize(top));
  const Index planeCells = size[0] * size[1];
  // The nodes on a face may be held.
  const Index margin = grid.boundary.isPeriodic() ? 0 : 1;
  const auto factor = static_cast<Real>(kDamping / diagonal);
#pragma omp parallel
  {
    std::vector<Real> pairs(planeCells);
    std::vector<Real> fours(size[0] + 1);
#pragma omp for
    for (Index z = 0; z < slab.planes(); ++z) {
      if (slab.firstPlane() + z < margin || slab.firstPlane() + z >= size[2] - margin) continue;
      const std::uint32_t* const laws = model.laws.data() + z * planeCells;
      for (Index cell = 0; cell < planeCells; ++cell)
        pairs[cell] = shares[laws[cell]] + (z == 0 ? halo.plane(-1)[cell] : shares[laws[cell - planeCells]]);
      for (Index y = margin; y < size[1] - margin; ++y) {
        const Real* const before = pairs.data() + (y == 0 ? size[1] - 1 : y - 1) * size[0];
        std::transform(before, before + size[0], pairs.data() + y * size[0], fours.begin() + 1, std::plus<>());
        fours.front() = fours.back();
        auto* const row = compliance.row(z, y);
#pragma omp simd
        for (Index x = margin; x < size[0] - margin; ++x)
          row[x] = Bfloat16Field<Real>::narrow(factor * lackOf(fours[x] + fours[x + 1]));
      }
    }
  }
  return compliance;
}

}  // namespace tomomech
