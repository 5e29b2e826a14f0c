#include "models/bounds/moduli_spectrum.h"

#include "models/bounds/fourier_bounds.h"

namespace tomomech {
namespace {

/// Calls `visit(row, column)` in the order of `triangleIndex`.
template <class Visit>
void forTriangle(const Visit& visit) {
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column <= row; ++column) visit(row, column);
  }
}

}  // namespace

ModuliSpectrum::ModuliSpectrum(std::vector<std::vector<Moduli>> fields, const std::array<bool, 3>& flat, Index order)
    : fields_(std::move(fields)), entries_(kEntries * std::ssize(fields_)) {
  for (int axis = 0; axis < 3; ++axis) {
    const Index reach = flat[axis] ? 0 : 2 * order;
    waves_.first[axis] = axis == 0 ? 0 : -reach;
    waves_.end[axis] = reach + 1;
  }
  coefficients_.resize(entries_ * waves_.count());
}

Index ModuliSpectrum::startOf(const Extent& turns) const {
  const Extent size = {waves_.end[0], waves_.end[1] - waves_.first[1], 0};
  return entries_ * offsetOf(size, turns[0], turns[1] - waves_.first[1], turns[2] - waves_.first[2]);
}

void ModuliSpectrum::addPolyhedron(const Polyhedron& shape, std::size_t material) {
  std::vector<double> entries;
  for (const auto& field : fields_)
    forTriangle([&](int row, int column) { entries.push_back(field[material][row][column]); });
#pragma omp parallel for if (waves_.count() > 1000)
  for (Index y = waves_.first[1]; y < waves_.end[1]; ++y) {
    Window{{0, y, waves_.first[2]}, {waves_.end[0], y + 1, waves_.end[2]}}.forEach([&](const Extent& turns) {
      const Amplitude share = shape.coefficient(turns);
      Amplitude* sum = &coefficients_[startOf(turns)];
      for (const double entry : entries) *sum++ += entry * share;
    });
  }
}

void ModuliSpectrum::addImage(const Volume& materials) {
  const WaveTransform transform(materials.size());
  Index entry = 0;
  for (const auto& field : fields_) {
    forTriangle([&](int row, int column) {
      const Indicator weighted(transform, [&](Index voxel) { return field[materials.indexAt(voxel)][row][column]; });
      waves_.forEach([&](const Extent& turns) { coefficients_[startOf(turns) + entry] += weighted.exact(turns); });
      ++entry;
    });
  }
}

CellModel ModuliSpectrum::smoothed(std::size_t field, const Spacing& lengths, Index order) const {
  CellModel model = seriesGrid(waves_.end, lengths, order);
  const WaveTransform transform(model.cells);
  Buffer<double> values(transform.length(kEntries));
  transform.filter(values.data(), 0, kEntries, [&](const Extent& wave, Amplitude* amplitudes) {
    const Extent turns = {transform.turns(wave, 0), transform.turns(wave, 1), transform.turns(wave, 2)};
    if (std::ranges::any_of(turns, [&](Index periods) { return std::abs(periods) > 2 * order; })) {
      std::fill_n(amplitudes, kEntries, 0);
    } else {
      std::copy_n(&coefficients_[startOf(turns) + kEntries * field], kEntries, amplitudes);
    }
    return 0.0;
  });
  forEachInParallel(model.cells, [&](const Extent& cell, Index offset) {
    forTriangle([&](int row, int column) {
      model.moduli[offset][row][column] = model.moduli[offset][column][row] =
          values.data()[transform.rowStart(triangleIndex(row, column), cell[1], cell[2]) + cell[0]];
    });
  });
  return model;
}

}  // namespace tomomech
