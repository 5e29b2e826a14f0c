#pragma once
#include <functional>

#include "core/boundary.h"
#include "core/voigt.h"
#include "parallel/slab.h"

namespace tomomech {

/// How the equations are put on the grid.
struct Discretisation {
  Spacing spacing;
  Boundary boundary;
  /// Scales all but the constant strain of an element: 1 is full integration, 0 is the rotated scheme.
  double hourglass = 1;
  /// For conduction: temperatures in the cells and fluxes through their faces, in place of elements.
  bool faceFlux = false;
};

/// Totals over all cells, per unit cell volume.
struct ForceSums {
  double work = 0;  ///< Nodal values times nodal forces.
  Voigt stress{};
};

template <class Real, int Components>
class LinearOperator {
 public:
  using Field = NodalField<Real, Components>;

  LinearOperator() = default;
  LinearOperator(const LinearOperator&) = delete;
  LinearOperator& operator=(const LinearOperator&) = delete;
  virtual ~LinearOperator() = default;

  /// Overwrites `forces`. The rows of `values` must be closed; its halo is fetched here.
  virtual ForceSums apply(Field& values, const Voigt& meanStrain, Field& forces) = 0;
  /// As `apply`, where `write(z)` first makes each plane of `values`. It may use that plane of `forces`, and is called
  /// from many threads. An operator can then read each plane while it is in cache.
  virtual ForceSums writeAndApply(const Slab& slab, const std::function<void(Index)>& write, Field& values,
                                  Field& forces) {
#pragma omp parallel for
    for (Index z = 0; z < slab.planes(); ++z) write(z);
    return apply(values, {}, forces);
  }
  /// Names the Voigt entry that the next solve loads.
  virtual void prepareFor(int /*strain*/) {}
};

}  // namespace tomomech
