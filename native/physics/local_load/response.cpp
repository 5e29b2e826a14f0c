#include "physics/local_load/response.h"

#include <cmath>

#include "core/invariants.h"
#include "core/wrapped.h"

namespace tomomech {
namespace {

/// From the load to a cell, the short way round.
Extent stepTo(Extent cell, const Response& response) {
  const Extent& size = response.cells.size;
  for (int axis = 0; axis < 3; ++axis) cell[axis] += size[axis] / 2 - response.centre[axis];
  cell = wrapped(cell, size);
  for (int axis = 0; axis < 3; ++axis) cell[axis] -= size[axis] / 2;
  return cell;
}

/// Calls `visit(cell, offset, material, motion)`. The solid's mean displacement is zero: a pore has none of its own.
template <class Visit>
void forSolidCells(const Response& response, const Visit& visit) {
  const auto each = [&](const auto& use) {
    Index offset = 0;
    Window{{0, 0, 0}, response.cells.size}.forEach([&](const Extent& cell) {
      if (const int material = response.cells.materials[offset])
        use(cell, offset, material, response.solver.motionAt(cell));
      ++offset;
    });
  };
  Spacing sum{};
  double count = 0;
  each([&](const Extent& /*cell*/, Index /*offset*/, int /*material*/, const CellMotion& motion) {
    for (int axis = 0; axis < 3; ++axis) sum[axis] += motion.displacement[axis];
    ++count;
  });
  const double edge = response.cells.shortestEdge();
  each([&](const Extent& cell, Index offset, int material, CellMotion motion) {
    for (int axis = 0; axis < 3; ++axis)
      motion.displacement[axis] = edge * (motion.displacement[axis] - sum[axis] / count);
    visit(cell, offset, material, motion);
  });
}

void addTo(double* sums, const auto& values, double factor = 1) {
  for (const double value : values) *sums++ += factor * value;
}

void divide(double* values, int count, double divisor) {
  for (double& value : std::span(values, count)) value = divisor > 0 ? value / divisor : NAN;
}

void addProducts(const std::vector<Spacing>& terms, std::vector<std::vector<double>>& products) {
  for (std::size_t item = 0; item < terms.size() * terms.size(); ++item) {
    const auto [row, column] = std::array{item / terms.size(), item % terms.size()};
    for (int axis = 0; axis < 3; ++axis) products[row][column] += terms[row][axis] * terms[column][axis];
  }
}

double lengthOf(const Spacing& vector) { return std::hypot(vector[0], vector[1], vector[2]); }

}  // namespace

Decay measureDecay(const Response& response, const std::array<std::string, 4>& paths) {
  const PlainCells& cells = response.cells;
  std::vector<Volume> maps;
  for (const std::string& path : paths)
    std::fill_n(maps.emplace_back(Volume::create(path, cells.size, VoxelType::float32)).writable<float>(),
                cells.count(), NAN);
  Decay decay;
  forSolidCells(response, [&](const Extent& cell, Index offset, int material, const CellMotion& motion) {
    double square = 0;
    for (int entry = 0; entry < 6; ++entry) square += motion.strain[entry] * motion.strain[entry] / (entry < 3 ? 1 : 2);
    const Extent step = stepTo(cell, response);
    double distance = 0;
    for (int axis = 0; axis < 3; ++axis)
      distance += std::pow(static_cast<double>(step[axis]) * response.model.spacing[axis], 2);
    const auto shell = static_cast<std::size_t>(std::sqrt(distance));
    for (auto* sums : {&decay.squares, &decay.counts}) sums->resize(std::max(sums->size(), shell + 1));
    decay.squares[shell] += square;
    ++decay.counts[shell];
    decay.peak = std::max(decay.peak, std::sqrt(square));
    const std::array values = {std::sqrt(square), vonMises(multiply(response.model.moduli[material], motion.strain)),
                               lengthOf(motion.displacement), 0.0};
    for (std::size_t map = 0; map < maps.size(); ++map)
      maps[map].writable<float>()[offset] = static_cast<float>(values[map]);
  });
  for (const auto& [cell, force] : response.forces)
    maps[3].writable<float>()[wrappedOffset(cell, cells.size)] =
        static_cast<float>(lengthOf(force) / cells.shortestEdge());
  return decay;
}

ShiftAverage::ShiftAverage(const std::string& path, const Extent& window, std::vector<int> phases)
    : phases_(std::move(phases)),
      sums_(Volume::create(path, window, VoxelType::float64,
                           kPhases + kPhaseChannels * (std::ranges::max(phases_) + 1))) {}

void ShiftAverage::add(const Response& response) {
  const Extent& window = sums_.size();
  const auto sumsAt = [&](const Extent& cell) -> double* {
    Extent place = stepTo(cell, response);
    for (int axis = 0; axis < 3; ++axis) place[axis] += window[axis] / 2;
    return isWithin(place, window)
               ? sums_.writable<double>() + sums_.channels() * offsetOf(window, place[0], place[1], place[2])
               : nullptr;
  };
  for (const auto& [cell, force] : response.forces) {
    if (double* const sums = sumsAt(cell)) addTo(sums + kForce, force, 1 / response.cells.shortestEdge());
  }
  forSolidCells(response, [&](const Extent& cell, Index /*offset*/, int material, const CellMotion& motion) {
    double* const sums = sumsAt(cell);
    if (sums == nullptr) return;
    const Voigt stress = multiply(response.model.moduli[material], motion.strain);
    addTo(sums + kDisplacement, motion.displacement);
    for (int entry = 0; entry < 6; ++entry) sums[kStrain + entry] += motion.strain[entry] / (entry < 3 ? 1 : 2);
    addTo(sums + kStress, stress);
    double* const phase = sums + kPhases + Index{kPhaseChannels} * phases_[material - 1];
    ++phase[0];
    addTo(phase + 1, motion.displacement);
    addTo(phase + 4, stress);
  });
  ++shifts_;
}

void ShiftAverage::finish() {
  forEachInParallel(sums_.size(), [&](const Extent& /*cell*/, Index offset) {
    double* const sums = sums_.writable<double>() + sums_.channels() * offset;
    double solid = 0;
    for (int first = kPhases; first < sums_.channels(); first += kPhaseChannels) {
      solid += sums[first];
      divide(sums + first + 1, kPhaseChannels - 1, sums[first]);
      sums[first] /= shifts_;
    }
    divide(sums + kForce, 3, shifts_);
    divide(sums + kDisplacement, kStress - kDisplacement, solid);
    divide(sums + kStress, 6, shifts_);
  });
}

std::vector<std::vector<double>> kernelProducts(const Volume& average, const std::vector<Bond>& bonds,
                                                const std::array<bool, 3>& periodic, Index stride) {
  const Extent& size = average.size();
  const std::size_t radial = bonds.at(0).weights.size();
  Window inner{{0, 0, 0}, size};
  for (const Bond& bond : bonds) {
    for (int axis = 0; axis < 3; ++axis) {
      if (!periodic[axis]) inner.first[axis] = std::max(inner.first[axis], bond.offset[axis]);
      inner.end[axis] = size[axis] - inner.first[axis];
    }
  }
  const auto at = [&](const Extent& cell) {
    return average.values<double>() +
           average.channels() *
               (isWithin(cell, size) ? offsetOf(size, cell[0], cell[1], cell[2]) : wrappedOffset(cell, size));
  };
  std::vector products(2 * radial + 1, std::vector<double>(2 * radial + 1));
  std::vector<Spacing> terms(products.size());
  inner.forEach([&](const Extent& cell) {
    if (cell[0] % stride != 0 || cell[1] % stride != 0 || cell[2] % stride != 0) return;
    const double* const own = at(cell);
    std::ranges::fill(terms, Spacing{});
    for (const auto& [offset, direction, weights] : bonds) {
      const double* const other = at({cell[0] + offset[0], cell[1] + offset[1], cell[2] + offset[2]});
      Spacing change{};
      double along = 0;
      for (int axis = 0; axis < 3; ++axis) {
        change[axis] = other[ShiftAverage::kDisplacement + axis] - own[ShiftAverage::kDisplacement + axis];
        along += change[axis] * direction[axis];
      }
      for (std::size_t function = 0; function < radial; ++function) {
        addTo(terms[function].data(), direction, weights[function] * along);
        addTo(terms[radial + function].data(), change, weights[function]);
      }
    }
    if (std::isnan(terms[0][0])) return;
    for (std::size_t function = 0; function < radial; ++function)
      addTo(terms[radial + function].data(), terms[function], -1);
    std::copy_n(own + ShiftAverage::kForce, 3, terms.back().begin());
    addProducts(terms, products);
  });
  return products;
}

}  // namespace tomomech
