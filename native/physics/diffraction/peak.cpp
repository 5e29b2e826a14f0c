#include "physics/diffraction/peak.h"

#include <numbers>

#include "core/wrapped.h"
#include "fft/wave_transform.h"

namespace tomomech {
namespace {

/// In turns. NaN where nothing diffracts.
std::vector<double> phasesOf(const Volume& displacements, const Volume& classes, const Beam& beam) {
  std::vector<double> phases(pointCount(classes.size()), NAN);
  const bool single = displacements.type() == VoxelType::float32;
  forEachInParallel(classes.size(), [&](const Extent& voxel, Index offset) {
    if (!beam.diffracts[classes.indexAt(offset)]) return;
    phases[offset] = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double moved =
          single ? displacements.values<float>()[3 * offset + axis] : displacements.values<double>()[3 * offset + axis];
      phases[offset] += beam.reflection[axis] * moved - beam.drift[axis] * static_cast<double>(voxel[axis]);
    }
  });
  return phases;
}

double undersampledShare(const std::vector<double>& phases, const Extent& size, const Volume* slipped) {
  double pairs = 0;
  double apart = 0;
  const auto isPlain = [&](Index offset) {
    return !std::isnan(phases[offset]) && (slipped == nullptr || slipped->indexAt(offset) == 0);
  };
  const Extent strides = {1, size[0], size[0] * size[1]};
  Index offset = 0;
  Window{{0, 0, 0}, size}.forEach([&](const Extent& voxel) {
    for (int axis = 0; axis < 3; ++axis) {
      if (voxel[axis] == 0 || !isPlain(offset) || !isPlain(offset - strides[axis])) continue;
      ++pairs;
      apart += std::abs(phases[offset] - phases[offset - strides[axis]]) > 0.5 ? 1 : 0;
    }
    ++offset;
  });
  return apart / std::max(1.0, pairs);
}

/// Overwrites the phases with the intensities, with the wave zero in the middle.
void toIntensities(std::vector<double>& values, const Extent& size) {
  const WaveTransform transform(size);
  Buffer<double> field(transform.length(2));
  forEachInParallel(size, [&](const Extent& voxel, Index offset) {
    if (std::isnan(values[offset])) return;
    const Amplitude scattered = std::polar(1.0, -2 * std::numbers::pi * std::remainder(values[offset], 1.0));
    field.data()[transform.rowStart(0, voxel[1], voxel[2]) + voxel[0]] = scattered.real();
    field.data()[transform.rowStart(1, voxel[1], voxel[2]) + voxel[0]] = scattered.imag();
  });
  // Both parts are real fields, so each kept wave gives its opposite too.
  transform.filter(field.data(), 2, 0, [&](const Extent& wave, const Amplitude* parts) {
    for (const Index sign : {1, -1}) {
      if (sign < 0 && transform.multiplicity(wave) == 1) continue;
      const Extent place = {size[0] / 2 + sign * wave[0], size[1] / 2 + sign * wave[1], size[2] / 2 + sign * wave[2]};
      values[wrappedOffset(place, size)] = std::norm(parts[0] + Amplitude{0, static_cast<double>(sign)} * parts[1]);
    }
    return 0.0;
  });
}

double fittingDecades(const std::vector<double>& intensities, double highest) {
  const auto showsLittle = [&](int decades) {
    const double floor = highest * std::pow(10, -decades);
    return 10 * std::ranges::count_if(intensities, [&](double value) { return value > floor; }) <=
           std::ssize(intensities);
  };
  // Beyond this lie only rounding errors.
  constexpr int kMostDecades = 10;
  int decades = 1;
  while (decades < kMostDecades && showsLittle(decades + 1)) ++decades;
  return decades;
}

/// From the middle one of the weights, which lie evenly around a circle.
double circularMean(const std::vector<double>& weights) {
  const Index middle = std::ssize(weights) / 2;
  const double step = 2 * std::numbers::pi / static_cast<double>(weights.size());
  Amplitude sum = 0;
  for (Index at = 0; at < std::ssize(weights); ++at)
    sum += std::polar(weights[at], step * static_cast<double>(at - middle));
  return std::arg(sum) / step;
}

}  // namespace

Peak diffract(const Volume& displacements, const Volume& classes, const Volume* slipped, const Beam& beam,
              Volume& picture) {
  const Extent& size = classes.size();
  std::vector<double> values = phasesOf(displacements, classes, beam);
  Peak peak;
  peak.undersampled = undersampledShare(values, size, slipped);
  toIntensities(values, size);
  const double highest = std::ranges::max(values);
  peak.decades = beam.decades ? *beam.decades : fittingDecades(values, highest);
  const Extent middle = {size[0] / 2, size[1] / 2, size[2] / 2};
  double reach = 0;
  for (int axis = 0; axis < 3; ++axis) reach += std::abs(beam.bins[axis]) * static_cast<double>(middle[axis]);
  peak.profile.resize(2 * std::lround(reach) + 1);
  std::array planes = {std::vector<double>(size[0]), std::vector<double>(size[1]), std::vector<double>(size[2])};
  Index offset = 0;
  Window{{0, 0, 0}, size}.forEach([&](const Extent& voxel) {
    double bin = 0;
    for (int axis = 0; axis < 3; ++axis) {
      bin += beam.bins[axis] * static_cast<double>(voxel[axis] - middle[axis]);
      planes[axis][voxel[axis]] += values[offset];
    }
    peak.profile[std::lround(reach) + std::lround(bin)] += values[offset];
    const double level = peak.decades + std::log10(values[offset] / highest);
    picture.writable<float>()[offset++] = level > 0 ? static_cast<float>(level) : NAN;
  });
  std::ranges::transform(planes, peak.centre.begin(), circularMean);
  return peak;
}

}  // namespace tomomech
