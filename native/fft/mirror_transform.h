#pragma once
#include "core/boundary.h"
#include "fft/dct_lines.h"
#include "fft/line_blocks.h"
#include "fft/transposed_rows.h"

namespace tomomech {

/// The counterpart of SlabTransform for a grid with faces: sines across the faces that are held, cosines across the
/// rest. The spectrum is real, and has the shape of the field.
template <class Real, int Components>
class MirrorTransform {
 public:
  using Field = NodalField<Real, Components>;

  MirrorTransform(const Slab& slab, bool centred)
      : slab_(slab),
        stride_(paddedRow<Real>(slab.size()[0])),
        alongX_(slab.size()[0] - 1, centred),
        alongY_(slab.size()[1] - 1, centred),
        alongZ_(slab.size()[2] - 1, centred),
        blocks_(slab) {}

  void hold(const std::array<DirichletFaces, Components>& held) { held_ = held; }

  /// Safe to call from the threads of a parallel region.
  template <bool Forward>
  void transformPlane(Real* plane, int component) {
    const Extent& size = slab_.size();
    const auto transform = [&](DctLines<Real>& lines, Column<Real> values, int axis) {
      Forward ? lines.forward(values, held_[component][axis]) : lines.inverse(values, held_[component][axis]);
    };
    const Column<Real> line = alongX_.spare();
    workAlongRows<Real>({plane, stride_}, size[1], line, size[0], size[0], [&] { transform(alongX_, line, 0); });
    for (Index x = 0; x < size[0]; x += kLanes<Real>) transform(alongY_, {plane + x, stride_}, 1);
  }

  /// As SlabTransform::filterLines.
  template <class Filter>
  double filterLines(Field& field, const Filter& filter) {
    return blocks_.filter(
        field, [&](Column<Real> lines, int component) { alongZ_.forward(lines, held_[component][2]); }, filter,
        [&](Column<Real> lines, int component) { alongZ_.inverse(lines, held_[component][2]); });
  }

 private:
  Slab slab_;
  Index stride_;
  DctLines<Real> alongX_, alongY_, alongZ_;
  LineBlocks<Real, Components> blocks_;
  std::array<DirichletFaces, Components> held_{};
};

}  // namespace tomomech
