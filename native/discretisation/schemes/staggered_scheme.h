#pragma once
#include "core/window.h"
#include "discretisation/green/nodal_green.h"
#include "discretisation/schemes/scheme.h"

namespace tomomech {

/// Each displacement lies on the cell's lower face across its own axis. Normal strains belong to the centres and
/// shears to the edges, so each eighth of a cell has a whole gradient of its own: the doubly-fine material grid.
template <class Real>
class StaggeredScheme final : public Scheme<Real> {
 public:
  using Field = NodalField<Real, 3>;

  explicit StaggeredScheme(const SchemeSettings& settings)
      : size_(settings.cells), spacing_(settings.spacing), green_(settings) {}

  [[nodiscard]] Index planes() const override { return size_[2]; }

  void gather(const Field& values, Index y, Index z, PointRows<Real>& rows) const override {
    std::fill(rows.line(0, 0), rows.line(8, 0), Real{0});
    forEachTap(values, y, z, rows, [](Real& line, const Real& face, Real weight) { line += weight * face; });
  }

  void scatter(PointRows<Real>& rows, Index y, Index z, Field& forces) const override {
    forEachTap(forces, y, z, rows, [](const Real& line, Real& face, Real weight) { face += weight * line; });
  }

  double precondition(const Field& forces, const Reference& reference, Field& values) override {
    return green_.apply(forces, reference, values);
  }

  void cornerDisplacements(const Field& values, Field& nodes) override {
    forEachInParallel(size_, [&](const Extent& node, Index /*offset*/) {
      for (int component = 0; component < 3; ++component) {
        Window faces{{node[0] - 1, node[1] - 1, node[2] - 1}, {node[0] + 1, node[1] + 1, node[2] + 1}};
        ++faces.first[component];
        Real sum = 0;
        faces.forEach(
            [&](const Extent& at) { sum += values.row(wrap(at[2], 2), component, wrap(at[1], 1))[wrap(at[0], 0)]; });
        nodes.row(node[2], component, node[1])[node[0]] = sum / 4;
      }
    });
  }

 private:
  [[nodiscard]] Index wrap(Index position, int axis) const { return (position + size_[axis]) % size_[axis]; }

  /// Each entry of a gradient is the difference of two faces.
  template <class Faces, class Link>
  void forEachTap(Faces& field, Index y, Index z, PointRows<Real>& rows, const Link& link) const {
    const Index last = size_[0] - 1;
    for (int tap = 0; tap < 2 * 8 * 9; ++tap) {
      const int point = tap / 18;
      const int component = tap / 6 % 3;
      const int axis = tap / 2 % 3;
      const int upper = tap % 2;
      Extent step{};
      step[component] = point >> component & 1;
      step[axis] = component == axis ? upper : (point >> axis & 1) + upper - 1;
      const auto weight = static_cast<Real>((2 * upper - 1) / spacing_[axis]);
      Real* const line = rows.line(point, 3 * component + axis);
      auto* const faces = field.row(wrap(z + step[2], 2), component, wrap(y + step[1], 1));
      link(line[0], faces[wrap(step[0], 0)], weight);
#pragma omp simd
      for (Index x = 1; x < last; ++x) link(line[x], faces[x + step[0]], weight);
      if (last > 0) link(line[last], faces[wrap(last + step[0], 0)], weight);
    }
  }

  Extent size_;
  Spacing spacing_;
  NodalGreen<Real> green_;
};

}  // namespace tomomech
