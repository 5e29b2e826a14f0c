#pragma once
#include "discretisation/green/green_filter.h"
#include "solvers/krylov/conjugate_gradient.h"

namespace tomomech {

/// The inverse of the uniform material's operator. What it returns is zero on Dirichlet faces, and that alone keeps
/// them held.
template <class Real, int Components>
class GreenPreconditioner final : public Preconditioner<NodalField<Real, Components>> {
 public:
  using Field = NodalField<Real, Components>;

  GreenPreconditioner(const Slab& slab, const Discretisation& grid, const Lame& reference)
      : boundary_(grid.boundary), filter_(slab.size(), grid, reference), transform_(slab, boundary_, grid.faceFlux) {}

  /// Which faces are held depends on the Voigt entry that is loaded.
  void prepareFor(int strain) {
    if (boundary_.isPeriodic()) return;
    std::array<DirichletFaces, Components> held{};
    for (int component = 0; component < Components; ++component)
      held[component] = boundary_.dirichletFaces(Components, component, strain);
    transform_.hold(held);
    filter_.couple(held);
  }

  /// The two fields may be one.
  double precondition(const Field& forces, Field& correction) override {
    return transform_.filter(forces, correction, std::cref(filter_));
  }

  /// The same in place, in the three stages of NodalTransform.
  void forwardPlane(Real* plane, int component) { transform_.forwardPlane(plane, component); }
  double filter(Field& field) { return transform_.filterLines(field, std::cref(filter_)); }
  void inversePlane(Real* plane, int component) { transform_.inversePlane(plane, component); }

 private:
  Boundary boundary_;
  GreenFilter<Real, Components> filter_;
  NodalTransform<Real, Components> transform_;
};

}  // namespace tomomech
