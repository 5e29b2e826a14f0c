#include "image/simulation/scanner.h"

#include <algorithm>
#include <numeric>

#include "image/filters/planes.h"
#include "image/simulation/normal_numbers.h"

namespace tomomech {
namespace {

/// Shares of the photons, and their attenuations over that at the mean energy.
constexpr std::array<std::array<double, 2>, 3> kSpectrum = {{{0.3, 1.9}, {0.4, 0.9}, {0.3, 0.55}}};

/// Values for each point of a slice or of a detector row. Those of all slices lie side by side, so loops run along z.
class Columns {
 public:
  Columns(Index points, Index slices) : slices_(slices), values_(points * slices) {}

  [[nodiscard]] Index points() const { return std::ssize(values_) / slices_; }
  [[nodiscard]] Index slices() const { return slices_; }
  [[nodiscard]] std::vector<float>& values() { return values_; }
  [[nodiscard]] float& at(Index point, Index z) { return values_[point * slices_ + z]; }

  void add(Index point, float weight, const Columns& source, Index from) {
    float* const out = &values_[point * slices_];
    const float* const in = &source.values_[from * slices_];
#pragma omp simd
    for (Index z = 0; z < slices_; ++z) out[z] += weight * in[z];
  }

 private:
  Index slices_;
  std::vector<float> values_;
};

class Beam {
 public:
  explicit Beam(const Extent& size)
      : size_(size),
        angles_(3 * std::max(size[0], size[1]) / 2),
        pixels_(std::lround(std::hypot(size[0], size[1])) + 5) {
    for (Index angle = 0; angle < angles_; ++angle) {
      const double turn = std::numbers::pi * static_cast<double>(angle) / static_cast<double>(angles_);
      across_.push_back({std::cos(turn), std::sin(turn)});
    }
  }

  [[nodiscard]] Index angles() const { return angles_; }
  [[nodiscard]] Index pixels() const { return pixels_; }

  /// The pixel before the shadow of a point of the slice, and the share of the pixel after it.
  [[nodiscard]] std::pair<Index, float> shadowOf(Index point, Index angle) const {
    const auto fromMiddle = [](Index place, Index length) { return static_cast<double>(2 * place + 1 - length) / 2; };
    const double place = fromMiddle(point % size_[0], size_[0]) * across_[angle][0] +
                         fromMiddle(point / size_[0], size_[1]) * across_[angle][1] - fromMiddle(0, pixels_);
    return {static_cast<Index>(place), static_cast<float>(place - std::floor(place))};
  }

 private:
  Extent size_;
  Index angles_, pixels_;
  std::vector<std::array<double, 2>> across_;
};

void blurDetector(Columns& light, double sigma) {
  const Index reach = std::lround(4 * sigma);
  std::vector<float> weights;
  for (Index step = -reach; step <= reach; ++step)
    weights.push_back(static_cast<float>(std::exp(-0.5 * std::pow(static_cast<double>(step) / sigma, 2))));
  const float total = std::accumulate(weights.begin(), weights.end(), 0.F);
  Columns across(light.points(), light.slices());
  for (Index pixel = 0; pixel < light.points(); ++pixel) {
    for (Index step = -reach; step <= reach; ++step)
      across.add(pixel, weights[step + reach] / total, light, mirrored(pixel + step, light.points()));
  }
  std::fill(light.values().begin(), light.values().end(), 0);
  for (Index z = 0; z < light.slices(); ++z) {
    for (Index step = -reach; step <= reach; ++step) {
      const Index other = mirrored(z + step, light.slices());
      for (Index pixel = 0; pixel < light.points(); ++pixel)
        light.at(pixel, z) += weights[step + reach] / total * across.at(pixel, other);
    }
  }
}

/// Turns the lengths of the paths into what the detector makes of them.
void detect(Columns& paths, const Scanner& scanner, Index angle) {
  for (float& value : paths.values()) {
    double light = 0;
    for (const auto& [share, relative] : kSpectrum) light += share * std::exp(-relative * scanner.attenuation * value);
    value = static_cast<float>(light);
  }
  if (scanner.blur > 0) blurDetector(paths, scanner.blur);
  std::mt19937_64 generator(scanner.seed * 100003 + angle);
  for (float& value : paths.values()) {
    // Poisson's distribution is normal for the counts of a usable scan.
    const double expected = scanner.photons * value;
    const double counted = std::max(1.0, expected + std::sqrt(expected) * standardNormal(generator));
    value = static_cast<float>(-std::log(counted / scanner.photons) / scanner.attenuation);
  }
}

Columns rampFiltered(const Columns& paths) {
  Columns filtered(paths.points(), paths.slices());
  for (Index pixel = 0; pixel < paths.points(); ++pixel) {
    filtered.add(pixel, 0.25, paths, pixel);
    for (Index other = (pixel + 1) % 2; other < paths.points(); other += 2)
      filtered.add(pixel, static_cast<float>(-std::pow(std::numbers::pi * static_cast<double>(other - pixel), -2)),
                   paths, other);
  }
  return filtered;
}

}  // namespace

void projectAndReconstruct(const std::vector<double>& densities, const Extent& size, const Scanner& scanner,
                           const std::string& output) {
  const Beam beam(size);
  const Index points = size[0] * size[1];
  Columns object(points, size[2]);
  for (Index offset = 0; offset < pointCount(size); ++offset)
    object.at(offset % points, offset / points) = static_cast<float>(densities[offset]);
  std::vector<Columns> projections(beam.angles(), {beam.pixels(), size[2]});
#pragma omp parallel for schedule(dynamic)
  for (Index angle = 0; angle < beam.angles(); ++angle) {
    Columns& paths = projections[angle];
    for (Index point = 0; point < points; ++point) {
      const auto [pixel, share] = beam.shadowOf(point, angle);
      paths.add(pixel, 1 - share, object, point);
      paths.add(pixel + 1, share, object, point);
    }
    detect(paths, scanner, angle);
    paths = rampFiltered(paths);
  }
  Columns image(points, size[2]);
#pragma omp parallel for
  for (Index y = 0; y < size[1]; ++y) {
    for (Index angle = 0; angle < beam.angles(); ++angle) {
      for (Index point = y * size[0]; point < (y + 1) * size[0]; ++point) {
        const auto [pixel, share] = beam.shadowOf(point, angle);
        image.add(point, 1 - share, projections[angle], pixel);
        image.add(point, share, projections[angle], pixel + 1);
      }
    }
  }
  Volume scan = Volume::create(output, size, VoxelType::uint16);
  const double gain = 30000 * std::numbers::pi / static_cast<double>(beam.angles());
  std::vector<double> values(size[0]);
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    for (Index x = 0; x < size[0]; ++x) values[x] = 10000 + gain * image.at(row % size[1] * size[0] + x, row / size[1]);
    scan.writeRow(row, values.data());
  }
}

}  // namespace tomomech
