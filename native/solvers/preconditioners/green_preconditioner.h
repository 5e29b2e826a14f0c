#pragma once
#include <optional>

#include "fft/mirror_transform.h"
#include "discretisation/green/green_filter.h"

namespace tomomech {

/// The inverse of the uniform material's operator, in three stages, so that callers can work on each plane while it is
/// in cache. What it returns is zero on held faces, and that alone keeps them held.
template <class Real, int Components>
class GreenPreconditioner {
 public:
  using Field = NodalField<Real, Components>;

  GreenPreconditioner(const Slab& slab, const Discretisation& grid, const Lame& reference)
      : boundary_(grid.boundary), filter_(slab.size(), grid, reference) {
    if (boundary_.isPeriodic()) {
      periodic_.emplace(slab);
    } else {
      mirrored_.emplace(slab, grid.faceFlux);
    }
  }

  /// Which faces are held depends on the Voigt entry that is loaded.
  void prepareFor(int strain) {
    if (!mirrored_) return;
    std::array<DirichletFaces, Components> held{};
    for (int component = 0; component < Components; ++component)
      held[component] = boundary_.dirichletFaces(Components, component, strain);
    mirrored_->hold(held);
    filter_.couple(held);
  }

  /// Safe to call from the threads of a parallel region.
  void forwardPlane(Real* plane, int component) {
    periodic_ ? periodic_->forwardPlane(plane) : mirrored_->template transformPlane<true>(plane, component);
  }
  void inversePlane(Real* plane, int component) {
    periodic_ ? periodic_->inversePlane(plane) : mirrored_->template transformPlane<false>(plane, component);
  }

  /// Between those two. Returns the product of the forces and the displacements that they give.
  double filter(Field& field) {
    return periodic_ ? periodic_->filterLines(field, filter_) : mirrored_->filterLines(field, filter_);
  }

 private:
  Boundary boundary_;
  GreenFilter<Real, Components> filter_;
  std::optional<SlabTransform<Real, Components>> periodic_;
  std::optional<MirrorTransform<Real, Components>> mirrored_;
};

}  // namespace tomomech
