#pragma once
#include <algorithm>
#include <vector>

#include "boxels/cell_model.h"
#include "grid/rims.h"
#include "grid/window.h"
#include "solvers/linear_operator.h"

namespace tomomech {

/// A node among nearly empty boxels is far softer than the uniform material that the preconditioner knows, and would
/// take many iterations to move. This is, for each node, the compliance of its diagonal that the uniform material
/// lacks. Added to the preconditioner as a Jacobi term, it leaves it symmetric and positive.
template <class Real>
NodalField<Real, 1> missingCompliance(const Slab& slab, const CellModel& model, const Discretisation& grid,
                                      int components, const Lame& reference) {
  constexpr double kDamping = 0.5;
  // The stiffness of a node over that of the uniform material. Above the range it needs no help; below, rounding rules.
  constexpr double kSoftest = 1e-5;
  constexpr double kStiffest = 0.5;
  double curvature = 0;
  for (const double edge : grid.spacing) curvature += 1 / (edge * edge);
  const double coupling = components == 1 ? 1 : (4 + reference.lambda / reference.mu) / 3;
  const double diagonal = coupling * curvature * (1 + 7 * grid.hourglass / 9) / 2;
  std::vector<double> shares;
  shares.reserve(model.moduli.size());
  for (const Moduli& moduli : model.moduli) shares.push_back(isotropicPart(components, moduli).mu / reference.mu / 8);
  const Extent& size = model.size;
  NodalField<Real, 1> compliance(slab);
  // Each rank numbers its laws in its own way, so it is their shares that cross to the next slab.
  std::vector<double> top;
  for (const auto law : std::span(model.laws).last(size[0] * size[1])) top.push_back(shares[law]);
  Rims<double> rims;
  rims.fetch(top, std::ssize(top));
  forEachInParallel(slab.partOf(size), [&](const Extent& node, Index /*offset*/) {
    // The nodes on a face may be held.
    for (int axis = 0; axis < 3 && !grid.boundary.isPeriodic(); ++axis) {
      const Index place = node[axis] + (axis == 2 ? slab.firstPlane() : 0);
      if (place == 0 || place == size[axis] - 1) return;
    }
    double share = 0;
    Window{{-1, -1, -1}, {1, 1, 1}}.forEach([&](const Extent& step) {
      const auto along = [&](int axis) { return (node[axis] + step[axis] + size[axis]) % size[axis]; };
      const Index z = node[2] + step[2];
      share += z < 0 ? rims.plane(z)[offsetOf(size, along(0), along(1), 0)]
                     : shares[model.laws[offsetOf(size, along(0), along(1), z)]];
    });
    if (share > 0)
      compliance.row(node[2], 0, node[1])[node[0]] =
          static_cast<Real>(kDamping * (1 / std::clamp(share, kSoftest, kStiffest) - 1 / kStiffest) / diagonal);
  });
  return compliance;
}

}  // namespace tomomech
