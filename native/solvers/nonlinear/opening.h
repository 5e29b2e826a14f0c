#pragma once
#include "materials/laws/tensors.h"
#include "parallel/slab.h"

namespace tomomech {

/// How far the ends of the edge from a node along an axis have moved apart, in shortest edges.
template <class Real>
float openingOf(const NodalField<Real, 3>& field, const Vector<6>& uniformStrain, const Slab& slab,
                const Spacing& spacing, const Extent& node, int axis) {
  Extent next = node;
  next[axis] = axis == 2 ? slab.above(node[2]) : nextAround(node[axis], slab.size()[axis]);
  Vector<3> jump = spacing[axis] * fromMandel(uniformStrain).col(axis);
  for (int component = 0; component < 3; ++component)
    jump[component] +=
        field.row(next[2], component, next[1])[next[0]] - field.row(node[2], component, node[1])[node[0]];
  return static_cast<float>(jump.norm());
}

}  // namespace tomomech
