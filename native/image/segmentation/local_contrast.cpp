#include "image/segmentation/local_contrast.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/window.h"
#include "image/filters/greys.h"
#include "image/segmentation/blend.h"

namespace tomomech {
namespace {

std::vector<int> indicesFrom(int first, int end) {
  std::vector<int> indices(end - first);
  std::iota(indices.begin(), indices.end(), first);
  return indices;
}

/// A darker and a brighter phase that lie on opposite sides of a voxel, with no more than `reach` of the middle one
/// between them. Without such a pair, as in the wedge where three phases meet, it is the middle one twice.
std::pair<int, int> phasesAcross(const Volume& classes, const Extent& voxel, int middle, int reach) {
  const auto firstOther = [&](const Extent& step, Index sign) {
    for (Index steps = 1; steps <= reach; ++steps) {
      const Extent other = {voxel[0] + sign * steps * step[0], voxel[1] + sign * steps * step[1],
                            voxel[2] + sign * steps * step[2]};
      if (!isWithin(other, classes.size())) break;
      const int index = classes.indexAt(offsetOf(classes.size(), other[0], other[1], other[2]));
      if (index != middle) return std::pair(index, steps);
    }
    return std::pair(middle, Index{0});
  };
  for (int axis = 0; axis < 3; ++axis) {
    Extent step{};
    step[axis] = 1;
    const auto [before, after] = std::pair(firstOther(step, -1), firstOther(step, 1));
    const auto [dark, bright] = std::minmax(before.first, after.first);
    if (dark < middle && bright > middle && before.second + after.second <= reach + 1) return {dark, bright};
  }
  return {middle, middle};
}

void removeShell(const Volume& grey, const ScanModel& model, const Drift& drift, int middle, const BitVolume* specimen,
                 Volume& classes) {
  const Extent size = classes.size();
  const int reach = std::max(2, static_cast<int>(std::ceil(1.8 * model.blur)));
  const auto near = [&](int first, int end) {
    return BitVolume::ofClasses(classes, indicesFrom(first, end)).grown(reach, BitVolume::Reach::faces);
  };
  const BitVolume own = BitVolume::ofClasses(classes, {middle});
  BitVolume shell = own & near(0, middle);
  shell &= near(middle + 1, static_cast<int>(model.levels.size()));
  // Where the middle phase runs out to a thin edge, as over a fibre at the surface, it is real.
  BitVolume real = (own - shell).shrunk(1, BitVolume::Reach::faces).spread(reach + 3, own);
  // Inside a specimen, the darker phase is a pore, and one that touches a fibre has no skin.
  if (specimen != nullptr) real -= specimen->shrunk(reach, BitVolume::Reach::cube);
  shell -= real;
  // All are judged before any is changed, so that the order does not matter.
  std::vector<std::vector<std::uint8_t>> changes(size[2]);
#pragma omp parallel for schedule(dynamic)
  for (Index z = 0; z < size[2]; ++z) {
    std::vector<float> values(size[0]);
    std::vector<float> gains(size[0]);
    for (Index y = 0; y < size[1]; ++y) {
      bool read = false;
      shell.forRow(y + size[1] * z, [&](Index x) {
        if (!std::exchange(read, true)) drift.readCorrected(grey, model.levels[0], y + size[1] * z, values, gains);
        const auto [dark, bright] = phasesAcross(classes, {x, y, z}, middle, reach);
        changes[z].push_back(2 * values[x] > model.levels[dark] + model.levels[bright] ? bright : dark);
      });
    }
  }
#pragma omp parallel for
  for (Index z = 0; z < size[2]; ++z) {
    auto next = changes[z].begin();
    for (Index row = size[1] * z; row < size[1] * (z + 1); ++row)
      shell.forRow(row, [&](Index x) { classes.setIndex(row * size[0] + x, *next++); });
  }
}

/// The voxels with at least three neighbours across their faces, as all but the corners of a thin sheet have.
BitVolume withoutLoners(const BitVolume& bits) {
  const Extent& size = bits.size();
  BitVolume kept(size);
  // What lies deep inside needs no count, and the air around a part is most of the set.
  const BitVolume inside = bits.shrunk(1, BitVolume::Reach::faces);
  (bits - inside).forEach([&](Index row, Index x) {
    int neighbours = 0;
    forFaceNeighbours(size, row, x,
                      [&](Index other) { neighbours += bits.at(other / size[0], other % size[0]) ? 1 : 0; });
    if (neighbours >= 3) kept.set(row, x);
  });
  return kept | inside;
}

}  // namespace

void Drift::readCorrected(const Volume& grey, double air, Index row, std::vector<float>& values,
                          std::vector<float>& gains) const {
  grey.readRow(row, values.data());
  gain.readRow(row, gains);
  const auto zero = static_cast<float>(air);
  for (std::size_t x = 0; x < values.size(); ++x) values[x] = zero + (values[x] - zero) / gains[x];
}

double Drift::spreadOver(const BitVolume& voxels) const {
  std::vector<double> found;
  std::vector<float> gains(voxels.size()[0]);
  for (Index row = 0; row < voxels.rows(); row += 2 * (voxels.rows() / 2000) + 1) {
    gain.readRow(row, gains);
    voxels.forRow(row, [&](Index x) { found.push_back(gains[x]); });
  }
  return quantileOf(found, 0.95) - quantileOf(found, 0.05);
}

BitVolume findDeviant(const Volume& grey, const Drift& drift, double air, double level, double share) {
  BitVolume deviant(grey.size());
  const auto most = static_cast<float>(share * (level - air));
#pragma omp parallel
  {
    std::vector<float> values(grey.size()[0]);
    std::vector<float> gains(values.size());
#pragma omp for
    for (Index row = 0; row < deviant.rows(); ++row) {
      drift.readCorrected(grey, air, row, values, gains);
      deviant.setWhere(row, [&](Index x) { return std::abs(values[x] - static_cast<float>(level)) > most; });
    }
  }
  return withoutLoners(deviant);
}

Drift measureDrift(const Volume& grey, const BitVolume& sound, double air, double level) {
  const auto scale = static_cast<float>(1 / (level - air));
  CellSums fine(grey, sound, Drift::kCell,
                [&](float value) { return std::pair((value - static_cast<float>(level)) * scale, 1.F); });
  fine.smooth(1);
  CellSums wide = fine;
  for (const Index spacing : {1, 2, 4}) wide.smooth(spacing);
  // Where few voxels are sound, the wider mean takes over, and where none are, the model's level. Both count for this
  // many voxels of a cell's 64.
  constexpr float kWideWeight = 1;
  constexpr float kModelWeight = 0.1F;
  Drift drift{std::move(fine.sums)};
  std::vector<float>& gains = drift.gain.values();
  for (std::size_t cell = 0; cell < gains.size(); ++cell) {
    const float far = wide.sums.values()[cell] / (wide.counts.values()[cell] + kModelWeight);
    gains[cell] =
        std::clamp(1 + (gains[cell] + kWideWeight * far) / (fine.counts.values()[cell] + kWideWeight), 0.4F, 2.5F);
  }
  return drift;
}

void classifyByContrast(const Volume& grey, const ScanModel& model, const Drift& drift, Volume& classes,
                        const BitVolume* specimen) {
  const Extent& size = grey.size();
  const auto count = static_cast<int>(model.levels.size());
#pragma omp parallel
  {
    std::vector<float> values(size[0]);
    std::vector<float> gains(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      drift.readCorrected(grey, model.levels[0], row, values, gains);
      std::uint8_t* const out = classes.writable<std::uint8_t>() + row * size[0];
      const float* const in = values.data();
      const Index length = size[0];
      std::fill_n(out, length, model.hasAir ? 0 : 1);
      for (int upper = model.hasAir ? 1 : 2; upper < count; ++upper) {
        const auto halfway = static_cast<float>((model.levels[upper - 1] + model.levels[upper]) / 2);
#pragma omp simd
        for (Index x = 0; x < length; ++x) out[x] += static_cast<std::uint8_t>(in[x] > halfway);
      }
    }
  }
  for (int middle = model.hasAir ? 1 : 2; middle + 1 < count && model.blur > 0; ++middle)
    removeShell(grey, model, drift, middle, specimen, classes);
}

std::vector<Index> countClasses(const Volume& classes, std::size_t count) {
  std::vector<Index> counts(count);
  for (int index = 0; index < std::ssize(counts); ++index)
    counts[index] = BitVolume::ofClasses(classes, {index}).count();
  return counts;
}

ContrastSurface findSurface(const Volume& grey, const ScanModel& model, const std::vector<int>& solids, double deviant,
                            Volume& classes) {
  Drift drift{{grey.size(), Drift::kCell, 1.F}};
  classifyByContrast(grey, model, drift, classes);
  const std::vector<Index> counts = countClasses(classes, model.levels.size());
  const int commonest = *std::ranges::max_element(solids, {}, [&](int index) { return counts[index]; });
  if (model.blur <= 0) return {std::move(drift), commonest, 0};
  const double air = model.levels[0];
  const double level = model.levels[commonest];
  const auto inner = [&](const BitVolume& voxels) { return voxels.shrunk(model.reach(), BitVolume::Reach::ball); };
  drift = measureDrift(grey, inner(BitVolume::ofClasses(classes, {commonest})), air, level);
  if (model.levels.size() > 2) classifyByContrast(grey, model, drift, classes);
  // A faint defect would pull the level around it down, and so hide a part of itself.
  BitVolume sound = BitVolume::ofClasses(classes, {commonest});
  // Blur alone makes the outermost voxels deviate.
  sound = inner(sound - (findDeviant(grey, drift, air, level, deviant) & sound.shrunk(1, BitVolume::Reach::cube)));
  drift = measureDrift(grey, sound, air, level);
  const double spread = drift.spreadOver(sound);
  classifyByContrast(grey, model, drift, classes);
  return {std::move(drift), commonest, spread};
}

}  // namespace tomomech
