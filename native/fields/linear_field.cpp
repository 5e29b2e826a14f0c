#include "fields/linear_field.h"

#include <stdexcept>

#include "fields/measures.h"

namespace tomomech {

LinearField::LinearField(const Boxels& boxels, const LinearMaterials& materials, std::vector<Term> terms,
                         const Voigt& meanStrain)
    : boxels_(boxels), materials_(materials), terms_(std::move(terms)), meanStrain_(meanStrain) {
  for (int axis = 0; axis < 3; ++axis) slopes_[axis] = 1 / (4 * boxels.cellSpacing()[axis]);
  for (const Term& term : terms_) {
    if (term.fluctuation.size() != boxels.cells() || term.fluctuation.channels() != materials.components) {
      throw std::invalid_argument("a stored solution does not fit the grid");
    }
  }
}

std::vector<SampleGroup> LinearField::group(const Region& region, int axis) const {
  std::vector<SampleGroup> groups;
  for (Index sample = 0; sample < region.size[axis]; ++sample) {
    const Index cell = boxels_.axis(axis).cellOf(region.from[axis] + sample * region.step[axis]);
    if (groups.empty() || groups.back().cell != cell) groups.push_back({cell, sample, sample});
    ++groups.back().end;
  }
  return groups;
}

void LinearField::visit(const Region& region, const Visitor& visitor) const {
  if (!fitsIn(region, boxels_.materials().size())) throw std::out_of_range("the region lies outside the volume");
  const std::vector<SampleGroup> columns = group(region, 0);
  const std::vector<SampleGroup> rows = group(region, 1);
  const std::vector<SampleGroup> layers = group(region, 2);
  const Index firstColumn = columns.front().cell;
#pragma omp parallel
  {
    EdgeRows edges;
    CellState state{};
#pragma omp for schedule(dynamic, 16)
    for (std::size_t line = 0; line < rows.size() * layers.size(); ++line) {
      const SampleGroup& row = rows[line % rows.size()];
      const SampleGroup& layer = layers[line / rows.size()];
      superpose({firstColumn, row.cell, layer.cell}, columns.back().cell - firstColumn + 1, edges);
      for (const SampleGroup& column : columns) {
        state.cell = {column.cell, row.cell, layer.cell};
        recover(edges, column.cell - firstColumn, state);
        visitor(state, {{column.first, row.first, layer.first}, {column.end, row.end, layer.end}});
      }
    }
  }
}

void LinearField::superpose(const Extent& first, Index cells, EdgeRows& rows) const {
  const Extent& size = boxels_.cells();
  const Index components = materials_.components;
  for (int edge = 0; edge < 4; ++edge) {
    const Index y = edge % 2 == 0 ? first[1] : nextAround(first[1], size[1]);
    const Index z = edge < 2 ? first[2] : nextAround(first[2], size[2]);
    std::vector<double>& sum = rows[edge];
    sum.assign((cells + 1) * components, 0);
    for (const Term& term : terms_) {
      const float* row = term.fluctuation.values<float>() + offsetOf(size, 0, y, z) * components;
      const float* start = row + first[0] * components;
      const float* last = row + (first[0] + cells) % size[0] * components;
      for (Index item = 0; item < cells * components; ++item) sum[item] += term.weight * start[item];
      for (Index item = 0; item < components; ++item) sum[cells * components + item] += term.weight * last[item];
    }
  }
}

void LinearField::recover(const EdgeRows& rows, Index position, CellState& state) const {
  const int components = materials_.components;
  Voigt strain = meanStrain_;
  for (int component = 0; component < components; ++component) {
    Direction difference{};
#pragma GCC unroll 8
    for (int corner = 0; corner < 8; ++corner) {
      const double value = rows[corner / 2][(position + corner % 2) * components + component];
      state.corners[corner][component] = value;
      for (int axis = 0; axis < 3; ++axis) difference[axis] += (corner >> axis & 1) != 0 ? value : -value;
    }
    for (int axis = 0; axis < 3; ++axis)
      strain[strainIndex(components, component, axis)] += slopes_[axis] * difference[axis];
  }
  boxels_.describe(state.cell, state.mixture);
  strainsOfShares(materials_, state.mixture, strain, state.strains);
  state.stresses.resize(state.strains.size());
  for (std::size_t share = 0; share < state.strains.size(); ++share) {
    state.stresses[share] = multiply(materials_.moduli[state.mixture.shares[share].material], state.strains[share]);
  }
}

Direction LinearField::displacement(const CellState& state, const Extent& voxel) const {
  const int components = materials_.components;
  Direction within{};
  Direction result{};
  for (int axis = 0; axis < 3; ++axis) {
    const BoxelAxis& line = boxels_.axis(axis);
    const double centre = static_cast<double>(voxel[axis]) + 0.5;
    within[axis] = centre / line.voxelsInCell() - static_cast<double>(state.cell[axis]);
    const double position = (centre - static_cast<double>(line.voxels) / 2) * boxels_.voxelSpacing()[axis];
    for (int component = 0; component < components; ++component) {
      const int entry = strainIndex(components, component, axis);
      result[component] += meanStrain_[entry] * (entry < 3 ? 1 : 0.5) * position;
    }
  }
  for (int corner = 0; corner < 8; ++corner) {
    double weight = 1;
    for (int axis = 0; axis < 3; ++axis) weight *= (corner >> axis & 1) != 0 ? within[axis] : 1 - within[axis];
    for (int component = 0; component < components; ++component)
      result[component] += weight * state.corners[corner][component];
  }
  return result;
}

double LinearField::value(const Quantity& quantity, const CellState& state, const Extent& voxel) const {
  const Volume& volume = boxels_.materials();
  const int material = volume.indexAt(offsetOf(volume.size(), voxel[0], voxel[1], voxel[2]));
  if (material == kEmpty) return NAN;
  // The majority rule drops the lesser phases, whose voxels then show the one that is left.
  std::size_t share = state.mixture.shares.size() - 1;
  while (share > 0 && state.mixture.shares[share].material != material) --share;

  Voigt tensor = state.stresses[share];
  if (quantity.source == FieldSource::strain) {
    tensor = state.strains[share];
    for (int entry = 3; entry < 6; ++entry) tensor[entry] /= 2;
  } else if (quantity.source == FieldSource::displacement) {
    const Direction moved = displacement(state, voxel);
    tensor = {moved[0], moved[1], moved[2]};
  }
  const double scale = quantity.scales[material];
  switch (quantity.measure) {
    case FieldMeasure::component: return scale * tensor[quantity.component];
    case FieldMeasure::magnitude: return scale * std::hypot(tensor[0], tensor[1], tensor[2]);
    case FieldMeasure::vonMises:
      return scale * vonMises(tensor) * (quantity.source == FieldSource::strain ? 2.0 / 3 : 1);
    case FieldMeasure::largestPrincipal: return scale * principal(tensor, true);
    case FieldMeasure::smallestPrincipal: return scale * principal(tensor, false);
  }
  return NAN;
}

}  // namespace tomomech
