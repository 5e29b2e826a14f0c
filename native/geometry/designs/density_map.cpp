#include "geometry/designs/density_map.h"

#include <numbers>
#include <numeric>

#include "fft/fftw.h"

namespace tomomech {
namespace {

/// Points along each edge of a voxel, for the fine grid and for the phase field's indicator.
constexpr Index kFineParts = 5;
constexpr Index kIndicatorParts = 2;
constexpr float kCutOff = 0.05F;

std::vector<float> sampleDensity(const Solid& solid, const Frame& frame, DensityRule rule) {
  std::vector<float> densities(pointCount(frame.size));
  const double reach = frame.spacing.norm() / 2;
  const double edge = frame.spacing.minCoeff();
  solid.sweep(frame, {}, reach, [&](const Extent& voxel, double distance) {
    double density = distance < 0 ? 1 : 0;
    if (rule == DensityRule::VA) density = std::clamp(0.5 - distance / edge, 0.0, 1.0);
    if (rule == DensityRule::VFG && std::abs(distance) < reach) {
      density = frame.shareOf(voxel, kFineParts, [&](const Point& point) { return solid.distance(point) < 0; });
    }
    densities[frame.offset(voxel)] = static_cast<float>(density);
  });
  return densities;
}

/// Solves φ − ℓ² ∇²φ = ω in place.
void smooth(std::vector<float>& values, const Frame& frame, double length) {
  const Extent& size = frame.size;
  const Frame waves{{size[0] / 2 + 1, size[1], size[2]}, frame.spacing};
  std::vector<float> storage(2 * pointCount(waves.size));
  auto* spectrum = reinterpret_cast<fftwf_complex*>(storage.data());
  const std::array<int, 3> counts{static_cast<int>(size[2]), static_cast<int>(size[1]), static_cast<int>(size[0])};
  const Plan<float> forward(fftwf_plan_dft_r2c(3, counts.data(), values.data(), spectrum, FFTW_ESTIMATE));
  const Plan<float> inverse(fftwf_plan_dft_c2r(3, counts.data(), spectrum, values.data(), FFTW_ESTIMATE));
  fftwf_execute(forward.get());
  const Point lengths = frame.bounds().sizes();
  forEachInParallel(waves.size, [&](const Extent& wave, Index offset) {
    double squared = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const auto turns = static_cast<double>(std::min(wave[axis], size[axis] - wave[axis]));
      squared += std::pow(2 * std::numbers::pi * turns / lengths[axis], 2);
    }
    const double gain = 1 / ((1 + length * length * squared) * static_cast<double>(pointCount(size)));
    for (float& part : spectrum[offset]) part *= static_cast<float>(gain);
  });
  fftwf_execute(inverse.get());
}

std::vector<float> phaseField(const Solid& solid, const Frame& frame) {
  Frame fine = frame;
  for (Index& count : fine.size) count *= kIndicatorParts;
  fine.spacing /= kIndicatorParts;
  std::vector<float> indicator = sampleDensity(solid, fine, DensityRule::PV);
  smooth(indicator, fine, frame.spacing.minCoeff() / 2);
  std::vector<float> densities(pointCount(frame.size));
  forEachInParallel(frame.size, [&](const Extent& voxel, Index offset) {
    // The centre of a voxel lies midway between its eight fine points, so this is their mean.
    static_assert(kIndicatorParts == 2);
    densities[offset] = static_cast<float>(fine.interpolate(indicator.data(), frame.centreOf(voxel)));
  });
  return densities;
}

}  // namespace

double mapDensity(const Solid& solid, const Frame& frame, DensityRule rule, Volume& map) {
  const bool combined = rule == DensityRule::CS;
  std::vector<float> densities = rule == DensityRule::PFS
                                     ? phaseField(solid, frame)
                                     : sampleDensity(solid, frame, combined ? DensityRule::VA : rule);
  if (combined) smooth(densities, frame, frame.spacing.minCoeff() / 2);
  const float least = combined || rule == DensityRule::PFS ? kCutOff : 0;
  std::transform(densities.begin(), densities.end(), map.writable<std::uint8_t>(), [&](float density) {
    return static_cast<std::uint8_t>(density < least ? 0 : std::lround(255 * std::min(density, 1.0F)));
  });
  return std::accumulate(densities.begin(), densities.end(), 0.0) / static_cast<double>(densities.size());
}

std::array<double, 2> blendByDensity(const Volume& map, const Volume& classes, Volume& blend) {
  const Extent& size = map.size();
  Index solid = 0;
  Index voxels = 0;
#pragma omp parallel reduction(+ : solid, voxels)
  {
    std::vector<float> values(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      map.readRow(row, values.data());
      for (Index x = 0; x < size[0]; ++x) {
        const Index offset = row * size[0] + x;
        const int own = classes.indexAt(offset);
        if (own > 1) continue;
        const Index density = std::lround(std::clamp(values[x], 0.0F, 255.0F));
        // A voxel that a clean-up has given to the other class is wholly of that class.
        const Index other = (own == 0 ? density : 255 - density) % 255;
        blend.writable<std::uint8_t>()[2 * offset] = 1 - own;
        blend.writable<std::uint8_t>()[2 * offset + 1] = other;
        solid += own == 0 ? other : 255 - other;
        ++voxels;
      }
    }
  }
  const double filled = static_cast<double>(solid) / 255;
  return {static_cast<double>(voxels) - filled, filled};
}

std::vector<double> paintSolid(const Solid& solid, const Frame& frame, const Pose& pose, double background,
                               double grey) {
  const double edge = frame.spacing.minCoeff();
  std::vector<double> greys(pointCount(frame.size));
  solid.sweep(frame, pose, edge, [&](const Extent& voxel, double distance) {
    greys[frame.offset(voxel)] = background + (grey - background) * std::clamp(0.5 - distance / edge, 0.0, 1.0);
  });
  return greys;
}

}  // namespace tomomech
