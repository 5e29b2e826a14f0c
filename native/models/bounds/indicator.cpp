#include "models/bounds/indicator.h"

#include <cmath>
#include <numbers>

#include "core/window.h"

namespace tomomech {
namespace {

using std::numbers::pi;

double sinc(double angle) { return angle == 0 ? 1 : std::sin(angle) / angle; }

/// Of one shape about the origin.
double shapeCoefficient(const RegularArray& array, const Spacing& turns) {
  const double volume = std::pow(array.width, 3);
  const double scale = pi * array.width;
  if (array.cubes) return volume * sinc(scale * turns[0]) * sinc(scale * turns[1]) * sinc(scale * turns[2]);
  const double angle = scale * std::hypot(turns[0], turns[1], turns[2]);
  return pi / 6 * volume * (angle == 0 ? 1 : 3 * (sinc(angle) - std::cos(angle)) / (angle * angle));
}

}  // namespace

Indicator::Indicator(const WaveTransform& transform, const PlainCells& cells, int material)
    : Indicator(transform, [&](Index cell) { return cells.materials[cell] == material ? 1.0 : 0.0; }) {}

Indicator::Indicator(const WaveTransform& transform, const std::function<double(Index)>& valueAt)
    : transform_(transform), boxes_(true), coefficients_(pointCount(transform.waves())) {
  Buffer<double> field(transform.length(1));
  forEachInParallel(transform.size(), [&](const Extent& cell, Index offset) {
    field.data()[transform.rowStart(0, cell[1], cell[2]) + cell[0]] = valueAt(offset);
  });
  transform.filter(field.data(), 1, 0, [&](const Extent& wave, const Amplitude* values) {
    coefficients_[offsetOf(transform.waves(), wave[0], wave[1], wave[2])] = values[0];
    return 0.0;
  });
}

Indicator::Indicator(const WaveTransform& transform, const RegularArray& array)
    : transform_(transform), boxes_(false), coefficients_(pointCount(transform.waves())) {
  forEachInParallel(transform.waves(), [&](const Extent& wave, Index offset) {
    if (transform.isHighest(wave)) return;
    Spacing turns{};
    for (int axis = 0; axis < 3; ++axis) turns[axis] = static_cast<double>(transform.turns(wave, axis));
    for (const Spacing& centre : array.centres) {
      coefficients_[offset] +=
          std::polar(1.0, -2 * pi * (turns[0] * centre[0] + turns[1] * centre[1] + turns[2] * centre[2]));
    }
    coefficients_[offset] *= shapeCoefficient(array, turns);
  });
}

Amplitude Indicator::exact(const Extent& turns) const {
  const Extent& size = transform_.size();
  const auto waveOf = [&](Index sign) {
    Extent wave{};
    for (int axis = 0; axis < 3; ++axis) wave[axis] = (sign * turns[axis] % size[axis] + size[axis]) % size[axis];
    return wave;
  };
  Amplitude coefficient = 2 * waveOf(1)[0] > size[0] ? std::conj(sampled(waveOf(-1))) : sampled(waveOf(1));
  for (int axis = 0; axis < 3 && boxes_; ++axis)
    coefficient *= sinc(pi * static_cast<double>(turns[axis]) / static_cast<double>(size[axis]));
  return coefficient;
}

}  // namespace tomomech
