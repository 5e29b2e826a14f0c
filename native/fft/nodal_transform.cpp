#include "fft/nodal_transform.h"

#include <cmath>
#include <numbers>

namespace tomomech {

std::vector<HalfAngle> halfAngles(const Extent& nodes, int axis, bool periodic) {
  const Index period = periodOf(nodes[axis], periodic);
  std::vector<HalfAngle> waves;
  for (Index wave = 0; wave < nodes[axis]; ++wave) {
    const double half = std::numbers::pi * static_cast<double>(wave) / static_cast<double>(period);
    const bool paired = wave != 0 && 2 * wave != period;
    // The real transform leaves out the conjugates along x; a grid with faces is half its reflection on each axis.
    const double periodicWeight = axis == 0 && paired ? 2 : 1;
    const double mirroredWeight = paired ? 1 : 0.5;
    waves.push_back(
        {std::sin(half), 2 * wave == period ? 0 : std::cos(half), periodic ? periodicWeight : mirroredWeight});
  }
  return waves;
}

template <class Real, int Components>
NodalTransform<Real, Components>::NodalTransform(const Slab& slab, const Boundary& boundary, bool centred)
    : planes_(slab.planes()) {
  if (boundary.isPeriodic()) {
    periodic_.emplace(slab);
  } else {
    mirrored_.emplace(slab, centred);
  }
}

template <class Real, int Components>
void NodalTransform<Real, Components>::hold(const std::array<DirichletFaces, Components>& held) {
  if (mirrored_) mirrored_->hold(held);
}

template <class Real, int Components>
double NodalTransform<Real, Components>::filter(const Field& from, Field& to, const Filter& filter) {
  const Index length = to.planeLength() / Components;
#pragma omp parallel for schedule(static)
  for (Index part = 0; part < Components * planes_; ++part) {
    Real* const plane = to.plane(0) + part * length;
    if (&from != &to) std::copy_n(from.plane(0) + part * length, length, plane);
    forwardPlane(plane, static_cast<int>(part % Components));
  }
  const double product = filterLines(to, filter);
#pragma omp parallel for schedule(static)
  for (Index part = 0; part < Components * planes_; ++part)
    inversePlane(to.plane(0) + part * length, static_cast<int>(part % Components));
  return product;
}

template <class Real, int Components>
void NodalTransform<Real, Components>::forwardPlane(Real* plane, int component) {
  periodic_ ? periodic_->forwardPlane(plane) : mirrored_->template transformPlane<true>(plane, component);
}

template <class Real, int Components>
double NodalTransform<Real, Components>::filterLines(Field& field, const Filter& filter) {
  return periodic_ ? periodic_->filterLines(field, filter) : mirrored_->filterLines(field, filter);
}

template <class Real, int Components>
void NodalTransform<Real, Components>::inversePlane(Real* plane, int component) {
  periodic_ ? periodic_->inversePlane(plane) : mirrored_->template transformPlane<false>(plane, component);
}

template class NodalTransform<float, 1>;
template class NodalTransform<float, 3>;
template class NodalTransform<double, 1>;
template class NodalTransform<double, 3>;

}  // namespace tomomech
