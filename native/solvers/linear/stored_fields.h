#pragma once
// Moves nodal fields between the solver and files of floats, whose components lie side by side.
#include <numeric>

#include "core/window.h"
#include "discretisation/elements/linear_operator.h"
#include "materials/boxels/cell_model.h"
#include "parallel/shared_file.h"

namespace tomomech {

/// Writes a row with the components of each node side by side.
template <class Real, int Components, class Target>
void interleave(const NodalField<Real, Components>& field, Index y, Index z, Index length, double scale, Target* line) {
  const Real* const row = field.row(z, 0, y);
  const Index stride = field.planeLength() / Components;
  const auto factor = static_cast<Real>(scale);
#pragma omp simd
  for (Index x = 0; x < length; ++x) {
    for (int component = 0; component < Components; ++component)
      line[Components * x + component] = static_cast<Target>(factor * row[component * stride + x]);
  }
}

template <class Real, int Components>
Volume save(const std::string& path, const Slab& slab, const NodalField<Real, Components>& field, double scale) {
  SharedVolume volume(path, slab.partOf(slab.size()), VoxelType::float32, Components);
#pragma omp parallel for collapse(2)
  for (Index z = 0; z < slab.planes(); ++z) {
    for (Index y = 0; y < slab.size()[1]; ++y) {
      float* const saved = volume.writable<float>() + Components * offsetOf(slab.size(), 0, y, z);
      interleave(field, y, z, slab.size()[0], scale, saved);
    }
  }
  return volume.finish();
}

/// The scalar product of the field with each of the saved ones.
template <class Real, int Components>
std::vector<double> productsWith(const std::vector<const Volume*>& volumes, const Slab& slab,
                                 const NodalField<Real, Components>& field) {
  const Index length = Components * slab.size()[0];
  const auto count = std::ssize(volumes);
  std::vector<double> ofPlanes(count * slab.planes());
#pragma omp parallel for
  for (Index z = 0; z < slab.planes(); ++z) {
    std::vector<Real> line(length);
    for (Index y = 0; y < slab.size()[1]; ++y) {
      interleave(field, y, z, slab.size()[0], 1, line.data());
      for (Index number = 0; number < count; ++number) {
        const float* const saved =
            volumes[number]->values<float>() + length * (y + slab.size()[1] * (slab.firstPlane() + z));
        Real sum = 0;
#pragma omp simd reduction(+ : sum)
        for (Index item = 0; item < length; ++item) sum += saved[item] * line[item];
        ofPlanes[number * slab.planes() + z] += sum;
      }
    }
  }
  std::vector<double> products;
  for (auto first = ofPlanes.begin(); first != ofPlanes.end(); first += slab.planes())
    products.push_back(slab.sum(std::accumulate(first, first + slab.planes(), 0.0)));
  return products;
}

/// Where a node lies between two of another grid.
struct Between {
  Index low, high;
  float share;
};

/// For each node of a grid along each axis, its place in a grid of `other` nodes on the same volume.
inline std::array<std::vector<Between>, 3> placesIn(const Extent& other, const Extent& size,
                                                    const Discretisation& grid) {
  const Index closing = grid.boundary.isPeriodic() ? 0 : 1;
  std::array<std::vector<Between>, 3> places;
  for (int axis = 0; axis < 3; ++axis) {
    const Index nodes = other[axis];
    for (Index node = 0; node < size[axis]; ++node) {
      const double place = (static_cast<double>(node) + (grid.faceFlux ? 0.5 : 0)) *
                           static_cast<double>(nodes - closing) / static_cast<double>(size[axis] - closing);
      const Index low = std::min(static_cast<Index>(place), nodes - 1 - closing);
      places[axis].push_back({low, nextAround(low, nodes), static_cast<float>(place - static_cast<double>(low))});
    }
  }
  return places;
}

/// Interpolates the saved nodal values of another grid on the same volume.
template <class Real, int Components>
void interpolate(const Volume& saved, const Slab& slab, const Discretisation& grid, double scale,
                 NodalField<Real, Components>& field) {
  const auto between = [](auto low, auto high, float share) { return (1 - share) * low + share * high; };
  const auto places = placesIn(saved.size(), slab.size(), grid);
  const Index length = slab.size()[0];
  const Index planeLength = Components * saved.size()[0] * saved.size()[1];
#pragma omp parallel for
  for (Index z = 0; z < slab.planes(); ++z) {
    // Along z and then x first, where there are still few rows.
    const Between& planes = places[2][slab.firstPlane() + z];
    const auto* const values = saved.values<float>();
    std::vector<float> plane(planeLength);
    for (Index item = 0; item < planeLength; ++item)
      plane[item] =
          between(values[planes.low * planeLength + item], values[planes.high * planeLength + item], planes.share);
    std::vector<Real> rows(saved.size()[1] * length);
    for (int component = 0; component < Components; ++component) {
      for (Index y = 0; y < saved.size()[1]; ++y) {
        const float* const line = plane.data() + Components * y * saved.size()[0] + component;
        for (Index x = 0; x < length; ++x) {
          const auto [low, high, share] = places[0][x];
          rows[y * length + x] =
              static_cast<Real>(scale) * between(line[Components * low], line[Components * high], share);
        }
      }
      for (Index y = 0; y < slab.size()[1]; ++y) {
        const Between place = places[1][y];
        Real* const row = field.row(z, component, y);
#pragma omp simd
        for (Index x = 0; x < length; ++x)
          row[x] = between(rows[place.low * length + x], rows[place.high * length + x], place.share);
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
