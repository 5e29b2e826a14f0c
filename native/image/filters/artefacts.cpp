#include "image/filters/artefacts.h"

#include <cmath>
#include <numbers>
#include <random>

#include "core/dense.h"

namespace tomomech {
namespace {

constexpr int kSamples = 100'000;
/// Of a normal distribution, the standard deviation over the median absolute deviation.
constexpr double kDeviations = 1.4826;
constexpr int kTerms = 15;
using Terms = Eigen::Matrix<double, kTerms, 1>;

/// The same voxels on every machine: the standard fixes this generator's sequence.
template <class Visit>
void forRandomVoxels(const Extent& size, const Visit& visit) {
  std::mt19937_64 random(1);
  for (int sample = 0; sample < kSamples; ++sample) {
    Extent voxel{};
    for (int axis = 0; axis < 3; ++axis) voxel[axis] = static_cast<Index>(random() % size[axis]);
    visit(voxel);
  }
}

double valueNear(const Volume& volume, Extent voxel, int axis, Index step) {
  voxel[axis] = mirrored(voxel[axis] + step, volume.size()[axis]);
  const double value = volume.withValues(
      [&](const auto* values) -> double { return values[offsetOf(volume.size(), voxel[0], voxel[1], voxel[2])]; });
  return std::isfinite(value) ? value : 0;
}

Terms termsAt(const Extent& size, Index x, Index y) {
  const double u = static_cast<double>(2 * x + 1) / static_cast<double>(size[0]) - 1;
  const double v = static_cast<double>(2 * y + 1) / static_cast<double>(size[1]) - 1;
  Terms terms;
  double rowStart = 1;
  for (int powerOfV = 0, term = 0; powerOfV <= 4; ++powerOfV, rowStart *= v) {
    double value = rowStart;
    for (int powerOfU = 0; powerOfU + powerOfV <= 4; ++powerOfU, value *= u) terms[term++] = value;
  }
  return terms;
}

struct Sample {
  Terms terms;
  double grey;
};

/// Least squares over the samples near the last fit, starting from a constant at their median.
Terms fitRobustly(const std::vector<Sample>& samples, double start) {
  Terms fit = Terms::Unit(0) * start;
  std::vector<float> misses(samples.size());
  for (int round = 0; round < 12; ++round) {
    const auto missOf = [&](const Sample& sample) { return std::abs(sample.grey - fit.dot(sample.terms)); };
    std::transform(samples.begin(), samples.end(), misses.begin(), missOf);
    const double limit = 2.5 * kDeviations * medianOf(misses);
    // A slight pull towards the constant keeps the fit tame where a thin specimen leaves it undetermined.
    const double pull = 1e-7 * static_cast<double>(samples.size());
    Eigen::Matrix<double, kTerms, kTerms> normal = pull * Eigen::Matrix<double, kTerms, kTerms>::Identity();
    Terms right = pull * start * Terms::Unit(0);
    for (const Sample& sample : samples) {
      if (missOf(sample) > limit) continue;
      normal += sample.terms * sample.terms.transpose();
      right += sample.terms * sample.grey;
    }
    fit = solveSymmetric(normal, right);
  }
  return fit;
}

/// What stands out at each radius along one ray, appended to that radius's list.
void measureRay(const Plane& plane, const Extent& size, const std::array<double, 2>& centre, double angle, Index width,
                std::vector<std::vector<float>>& excess) {
  std::vector<float> ray;
  Index firstRadius = 0;
  for (Index radius = 0; radius < std::ssize(excess); ++radius) {
    const double x = centre[0] + static_cast<double>(radius) * std::cos(angle);
    const double y = centre[1] + static_cast<double>(radius) * std::sin(angle);
    if (x < 0 || y < 0 || x > static_cast<double>(size[0] - 1) || y > static_cast<double>(size[1] - 1)) continue;
    if (ray.empty()) firstRadius = radius;
    const float* near = plane.row(static_cast<Index>(y)) + static_cast<Index>(x);
    const auto across = [share = x - std::floor(x)](const float* pair) {
      return pair[0] + share * (pair[1] - pair[0]);
    };
    ray.push_back(
        static_cast<float>(across(near) + (y - std::floor(y)) * (across(near + plane.stride()) - across(near))));
  }
  std::vector<float> around(2 * width + 1);
  for (Index step = 0; step < std::ssize(ray); ++step) {
    for (Index item = -width; item <= width; ++item) around[item + width] = ray[mirrored(step + item, std::ssize(ray))];
    excess[firstRadius + step].push_back(ray[step] - medianOf(around));
  }
}

}  // namespace

double estimateNoise(const Volume& volume) {
  std::vector<float> differences;
  forRandomVoxels(volume.size(), [&](const Extent& voxel) {
    const double difference = valueNear(volume, voxel, 0, 1) - valueNear(volume, voxel, 0, -1);
    // Padding and clipped air hold no noise, and would pull the median to zero.
    if (difference != 0 || valueNear(volume, voxel, 1, 1) != valueNear(volume, voxel, 1, -1))
      differences.push_back(static_cast<float>(std::abs(difference)));
  });
  return differences.size() < kSamples / 10 ? 0 : kDeviations * medianOf(differences) / std::numbers::sqrt2;
}

Cupping fitCupping(const Volume& volume, double threshold) {
  std::vector<Sample> samples;
  std::vector<float> darks;
  std::vector<float> greys;
  int bright = 0;
  forRandomVoxels(volume.size(), [&](const Extent& voxel) {
    int above = 0;
    double mean = 0;
    for (int side = 0; side < 6; ++side) {
      above += static_cast<int>(valueNear(volume, voxel, side / 2, side % 2 == 0 ? 3 : -3) > threshold);
      mean += valueNear(volume, voxel, side / 2, side % 2 == 0 ? 1 : -1) / 6;
    }
    bright += static_cast<int>(mean > threshold);
    if (above == 0 && mean <= threshold) darks.push_back(static_cast<float>(mean));
    if (above < 6 || mean <= threshold) return;
    samples.push_back({termsAt(volume.size(), voxel[0], voxel[1]), mean});
    greys.push_back(static_cast<float>(mean));
  });
  if (std::ssize(samples) < Index{50} * kTerms) return {};
  const Terms fit = fitRobustly(samples, medianOf(greys));
  std::transform(samples.begin(), samples.end(), greys.begin(),
                 [&](const Sample& sample) { return fit.dot(sample.terms); });
  const auto [low, high] = std::minmax_element(greys.begin(), greys.end());
  Cupping cupping{{fit.begin(), fit.end()}, medianOf(darks), 0, *low, *high};
  cupping.usual = medianOf(greys);
  cupping.bulk = static_cast<double>(samples.size()) / bright;
  return cupping;
}

void flatten(const Volume& input, const Cupping& cupping, Volume& output) {
  const Extent& size = input.size();
  std::vector<float> gains(size[0] * size[1], 1);
  // The samples keep clear of the surface, where the solid is brightest, so the fit may go on a little past them.
  const double highest = cupping.high + (cupping.high - cupping.low) / 2;
  for (Index pixel = 0; pixel < std::ssize(gains) && cupping.low > cupping.dark && !cupping.coefficients.empty();
       ++pixel) {
    const double solid = Terms(cupping.coefficients.data()).dot(termsAt(size, pixel % size[0], pixel / size[0]));
    gains[pixel] =
        static_cast<float>((cupping.usual - cupping.dark) / (std::clamp(solid, cupping.low, highest) - cupping.dark));
  }
  const auto dark = static_cast<float>(cupping.dark);
  transformRows(input, output, [&](std::vector<float>& values, Index y, Index) {
    for (Index x = 0; x < size[0]; ++x) values[x] = dark + (values[x] - dark) * gains[y * size[0] + x];
  });
}

void removeRings(const Volume& input, const std::array<double, 2>& centre, Index width, Volume& output,
                 Progress& progress) {
  constexpr int kRays = 360;
  const Extent& size = input.size();
  const auto radiusOf = [&](Index x, Index y) {
    return std::sqrt(std::pow(static_cast<double>(x) - centre[0], 2) + std::pow(static_cast<double>(y) - centre[1], 2));
  };
  const auto radii = static_cast<Index>(
      2 + std::max({radiusOf(0, 0), radiusOf(size[0], 0), radiusOf(0, size[1]), radiusOf(size[0], size[1])}));
  const auto load = [&input](Plane& plane, Index z) { plane.read(input, z); };
  slideWindow(size, 0, 1, progress, load, [&](PlaneWindow& window, Index z) {
    std::vector<std::vector<float>> excess(radii);
    for (int ray = 0; ray < kRays; ++ray)
      measureRay(window[0], size, centre, 2 * std::numbers::pi * ray / kRays, width, excess);
    std::vector<float> rings(radii);
    std::transform(excess.begin(), excess.end(), rings.begin(),
                   [&](std::vector<float>& found) { return found.size() < kRays / 10 ? 0 : medianOf(found); });
    for (Index y = 0; y < size[1]; ++y) {
      float* values = window[0].row(y);
      for (Index x = 0; x < size[0]; ++x) {
        const double radius = radiusOf(x, y);
        const auto inner = static_cast<Index>(radius);
        values[x] -= rings[inner] + static_cast<float>(radius - std::floor(radius)) * (rings[inner + 1] - rings[inner]);
      }
      output.writeRow(y + size[1] * z, values);
    }
  });
}

void invert(const Volume& input, float sum, Volume& output) {
  transformRows(input, output, [sum](std::vector<float>& values, Index /*y*/, Index /*z*/) {
    for (float& value : values) value = sum - value;
  });
}

}  // namespace tomomech
