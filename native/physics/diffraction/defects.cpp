#include "physics/diffraction/defects.h"

namespace tomomech {
namespace {

bool holds(const Defect& defect, const Extent& voxel, int phase) {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [place, first, end] = std::array{voxel[axis], defect.bounds.first[axis], defect.bounds.end[axis]};
    sum += defect.shape == Defect::Shape::sheet
               ? defect.normal[axis] * static_cast<double>(place)
               : std::pow(static_cast<double>(2 * place + 1 - first - end) / static_cast<double>(end - first), 2);
  }
  switch (defect.shape) {
    case Defect::Shape::ellipsoid: return sum <= 1;
    case Defect::Shape::phase: return phase == defect.phase;
    case Defect::Shape::sheet: return sum == defect.offset;
    default: return true;
  }
}

/// Calls `visit(voxel)` with places inside the box.
template <class Visit>
void forVoxelsOf(const Defect& defect, const Volume& classes, const Visit& visit) {
  defect.bounds.forEach([&](const Extent& place) {
    const Extent voxel = wrapped(place, classes.size());
    if (holds(defect, place, classes.indexAt(offsetOf(classes.size(), voxel[0], voxel[1], voxel[2])))) visit(voxel);
  });
}

void correctSheet(const Defect& sheet, const Volume& classes, const DefectSettings& settings, Volume& displacements) {
  const Extent& size = classes.size();
  const bool inclined = std::ranges::count(sheet.normal, 0.0) == 0;
  std::vector<Spacing> patch(kPatchWindow.count());
  if (settings.patch && inclined)
    patch = subVoxelPatch(settings.stiffness, sheet.normal, multiply(settings.stiffness, sheet.strain));
  for (int axis = 0; axis < 3 && settings.halfSlip; ++axis) patch[patch.size() / 2][axis] += sheet.burgers[axis] / 2;
  forVoxelsOf(sheet, classes, [&](const Extent& voxel) {
    auto change = patch.begin();
    kPatchWindow.forEach([&](const Extent& step) {
      const Index near = wrappedOffset({voxel[0] + step[0], voxel[1] + step[1], voxel[2] + step[2]}, size);
      for (int axis = 0; axis < 3; ++axis) displacements.writable<double>()[3 * near + axis] += (*change)[axis];
      ++change;
    });
  });
}

}  // namespace

Voigt displaceByDefects(const Volume& classes, const std::vector<Defect>& defects, const DefectSettings& settings,
                        Volume& displacements, Volume& slipped) {
  const Extent& size = classes.size();
  const WaveTransform transform(size);
  Buffer<double> field(transform.length(6));
  Voigt mean{};
  for (const Defect& defect : defects) {
    const Voigt stress = multiply(settings.stiffness, defect.strain);
    forVoxelsOf(defect, classes, [&](const Extent& voxel) {
      for (int entry = 0; entry < 6; ++entry) {
        field.data()[transform.rowStart(entry, voxel[1], voxel[2]) + voxel[0]] += stress[entry];
        mean[entry] += defect.strain[entry] / static_cast<double>(pointCount(size));
      }
      if (defect.shape == Defect::Shape::sheet) slipped.setIndex(offsetOf(size, voxel[0], voxel[1], voxel[2]), 1);
    });
  }
  const PeriodisedOperator green(transform, settings.stiffness, settings.sampling, settings.aliases);
  transform.filter(field.data(), 6, 3, [&](const Extent& wave, Amplitude* values) {
    green.apply(wave, values);
    return 0.0;
  });
  forEachInParallel(size, [&](const Extent& voxel, Index offset) {
    for (int axis = 0; axis < 3; ++axis)
      displacements.writable<double>()[3 * offset + axis] =
          field.data()[transform.rowStart(axis, voxel[1], voxel[2]) + voxel[0]];
  });
  for (const Defect& defect : defects) {
    if (defect.shape == Defect::Shape::sheet) correctSheet(defect, classes, settings, displacements);
  }
  return mean;
}

}  // namespace tomomech
