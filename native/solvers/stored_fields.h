#pragma once
// Moves nodal fields between the solver and files of floats, whose components lie side by side.
#include "boxels/cell_model.h"
#include "grid/shared_file.h"
#include "grid/window.h"
#include "solvers/linear_operator.h"

namespace tomomech {

template <class Real, int Components>
Volume save(const std::string& path, const Slab& slab, const NodalField<Real, Components>& field, double scale) {
  SharedVolume volume(path, slab.partOf(slab.size()), VoxelType::float32, Components);
#pragma omp parallel for collapse(2)
  for (Index z = 0; z < slab.planes(); ++z) {
    for (Index y = 0; y < slab.size()[1]; ++y) {
      float* saved = volume.writable<float>() + Components * offsetOf(slab.size(), 0, y, z);
      for (int component = 0; component < Components; ++component) {
        const Real* row = field.row(z, component, y);
        for (Index x = 0; x < slab.size()[0]; ++x)
          saved[Components * x + component] = static_cast<float>(scale * row[x]);
      }
    }
  }
  return volume.finish();
}

template <class Real, int Components>
double dot(const Slab& slab, const Volume& volume, const NodalField<Real, Components>& field) {
  double sum = 0;
#pragma omp parallel for collapse(2) reduction(+ : sum)
  for (Index z = 0; z < slab.planes(); ++z) {
    for (Index y = 0; y < slab.size()[1]; ++y) {
      const float* saved = volume.values<float>() + Components * offsetOf(slab.size(), 0, y, slab.firstPlane() + z);
      for (int component = 0; component < Components; ++component) {
        const Real* row = field.row(z, component, y);
        double rowSum = 0;
#pragma omp simd reduction(+ : rowSum)
        for (Index x = 0; x < slab.size()[0]; ++x)
          rowSum += static_cast<double>(saved[Components * x + component]) * row[x];
        sum += rowSum;
      }
    }
  }
  return slab.sum(sum);
}

/// Interpolates the saved nodal values of another grid on the same volume.
template <class Real, int Components>
void interpolate(const Volume& saved, const Slab& slab, const Discretisation& grid, double scale,
                 NodalField<Real, Components>& field) {
  struct Between {
    Index low, high;
    float share;
  };
  const Index closing = grid.boundary.isPeriodic() ? 0 : 1;
  std::array<std::vector<Between>, 3> places;
  for (int axis = 0; axis < 3; ++axis) {
    const Index nodes = saved.size()[axis];
    for (Index node = 0; node < slab.size()[axis]; ++node) {
      const double place = (static_cast<double>(node) + (grid.faceFlux ? 0.5 : 0)) *
                           static_cast<double>(nodes - closing) / static_cast<double>(slab.size()[axis] - closing);
      const Index low = std::min(static_cast<Index>(place), nodes - 1 - closing);
      places[axis].push_back({low, nextAround(low, nodes), static_cast<float>(place - static_cast<double>(low))});
    }
  }
  const Index length = Components * saved.size()[0];
#pragma omp parallel for
  for (Index z = 0; z < slab.planes(); ++z) {
    std::vector<float> line(length);
    for (Index y = 0; y < slab.size()[1]; ++y) {
      const Between& rows = places[1][y];
      const Between& planes = places[2][slab.firstPlane() + z];
      const auto inPlane = [&](Index plane, Index item) {
        const float* values = saved.values<float>() + plane * saved.size()[1] * length + item;
        return (1 - rows.share) * values[rows.low * length] + rows.share * values[rows.high * length];
      };
      for (Index item = 0; item < length; ++item)
        line[item] = (1 - planes.share) * inPlane(planes.low, item) + planes.share * inPlane(planes.high, item);
      for (int component = 0; component < Components; ++component) {
        Real* const row = field.row(z, component, y);
        for (Index x = 0; x < slab.size()[0]; ++x) {
          const auto [low, high, share] = places[0][x];
          row[x] = static_cast<Real>(
              scale * ((1 - share) * line[Components * low + component] + share * line[Components * high + component]));
        }
      }
    }
  }
}

/// Turns temperatures in the cells into temperatures on the nodes, in place, for showing fields as those of elements.
/// Weighting each cell by its conductivity is exact for layers.
inline void moveToNodes(Volume& temperatures, const CellModel& model, const Boundary& boundary, int strain) {
  const Extent& size = model.size;
  const std::vector<float> centres(temperatures.values<float>(), temperatures.values<float>() + pointCount(size));
  forEachInParallel(size, [&](const Extent& node, Index offset) {
    double sum = 0;
    double weights = 0;
    Window{{-1, -1, -1}, {1, 1, 1}}.forEach([&](const Extent& step) {
      const auto along = [&](int axis) { return (node[axis] + step[axis] + size[axis]) % size[axis]; };
      const Index cell = offsetOf(size, along(0), along(1), along(2));
      const double weight = isotropicPart(1, model.moduli[model.laws[cell]]).mu;
      sum += weight * centres[cell];
      weights += weight;
    });
    const bool held = !boundary.isPeriodic() && (node[strain] == 0 || node[strain] == size[strain] - 1);
    temperatures.writable<float>()[offset] = held || weights == 0 ? 0 : static_cast<float>(sum / weights);
  });
}

}  // namespace tomomech
