#include "fields/pore_effect.h"

#include <omp.h>

#include <cmath>
#include <numeric>

#include "image/morphology/nearest.h"

namespace tomomech {
namespace {

/// For each of a voxel's six faces, the steps to the voxels whose centres lie within a ball on that face.
std::array<std::vector<Extent>, 6> ballsOnFaces(const Spacing& spacing, double diameter) {
  std::array<std::vector<Extent>, 6> balls;
  Extent reach{};
  for (int axis = 0; axis < 3; ++axis) reach[axis] = static_cast<Index>(diameter / 2 / spacing[axis]) + 1;
  for (int face = 0; face < 6; ++face) {
    Extent across{};
    across[face / 2] = face % 2 * 2 - 1;
    Window{{-reach[0], -reach[1], -reach[2]}, {reach[0] + 1, reach[1] + 1, reach[2] + 1}}.forEach(
        [&](const Extent& step) {
          // The voxel across the face always counts, and comes first.
          const bool inside = squaredDistance({2 * step[0], 2 * step[1], 2 * step[2]}, across, spacing) <=
                              diameter * diameter * (1 + 1e-9);
          if (inside && step != across) balls[face].push_back(step);
        });
    balls[face].insert(balls[face].begin(), across);
  }
  return balls;
}

/// A sum is NaN until its first term.
void accumulate(double& sum, double term) { sum = std::isnan(sum) ? term : sum + term; }

std::vector<PoreEffect> mergeThreads(const std::vector<std::vector<PoreEffect>>& partial) {
  std::vector<PoreEffect> effects(partial[0].size());
  for (const std::vector<PoreEffect>& part : partial) {
    for (std::size_t pore = 0; pore < effects.size(); ++pore) {
      effects[pore].wallStress = std::fmax(effects[pore].wallStress, part[pore].wallStress);
      if (!std::isnan(part[pore].extraStrain)) accumulate(effects[pore].extraStrain, part[pore].extraStrain);
    }
  }
  return effects;
}

}  // namespace

std::vector<PoreEffect> measureEffects(const LinearField& field, const Volume& numbers,
                                       const EffectSettings& settings) {
  const Extent& size = field.size();
  const auto numberAt = [&](const Extent& voxel) {
    const Extent& from = settings.from;
    return numbers
        .values<std::uint32_t>()[offsetOf(numbers.size(), from[0] + voxel[0], from[1] + voxel[1], from[2] + voxel[2])];
  };
  std::vector<std::vector<PoreEffect>> partial(omp_get_max_threads(), std::vector<PoreEffect>(settings.pores));

  Volume stresses = Volume::create(settings.scratch, size, VoxelType::float32);
  const Quantity largest{FieldSource::stress, FieldMeasure::largestPrincipal, 0,
                         std::vector<double>(field.materialCount(), 1)};
  field.visit({{0, 0, 0}, size, {1, 1, 1}}, [&](const CellState& state, const Window& voxels) {
    voxels.forEach([&](const Extent& voxel) {
      const std::uint32_t number = numberAt(voxel);
      stresses.writable<float>()[offsetOf(size, voxel[0], voxel[1], voxel[2])] =
          number == 0 ? static_cast<float>(field.value(largest, state, voxel)) : NAN;
      if (number == 0) return;
      const std::size_t share = field.shareAt(state, voxel);
      const double ofMatrix = std::inner_product(settings.compliance.begin(), settings.compliance.end(),
                                                 state.stresses[share].begin(), 0.0);
      accumulate(partial[omp_get_thread_num()][number - 1].extraStrain, state.strains[share][settings.axis] - ofMatrix);
    });
  });

  const auto balls = ballsOnFaces(field.boxels().voxelSpacing(), settings.length);
  const auto stressAt = [&](const Extent& voxel, const Extent& step) -> double {
    const Extent other = {voxel[0] + step[0], voxel[1] + step[1], voxel[2] + step[2]};
    return isWithin(other, size) ? stresses.values<float>()[offsetOf(size, other[0], other[1], other[2])] : NAN;
  };
  forEachInParallel(size, [&](const Extent& voxel, Index /*offset*/) {
    const std::uint32_t number = numberAt(voxel);
    for (int face = 0; number != 0 && face < 6; ++face) {
      if (std::isnan(stressAt(voxel, balls[face][0]))) continue;
      double sum = 0;
      double count = 0;
      for (const Extent& step : balls[face]) {
        const double stress = stressAt(voxel, step);
        if (std::isnan(stress)) continue;
        sum += stress;
        ++count;
      }
      double& peak = partial[omp_get_thread_num()][number - 1].wallStress;
      peak = std::fmax(peak, sum / count);
    }
  });

  return mergeThreads(partial);
}

}  // namespace tomomech
