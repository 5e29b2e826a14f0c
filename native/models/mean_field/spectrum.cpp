#include "models/mean_field/spectrum.h"

#include <cmath>
#include <complex>
#include <map>

#include "core/window.h"
#include "fft/fftw.h"

namespace tomomech {
namespace {

/// Directions are sorted into squares on three faces of a cube, this many along an edge at the finest.
constexpr Index kFinest = 96;
constexpr std::size_t kMostGroups = 450;

using Waves = std::vector<std::complex<float>>;

Waves transform(const PlainCells& cells, int phase) {
  const auto [x, y, z] = cells.size;
  std::vector<float> shares(cells.count());
  Waves waves((x / 2 + 1) * y * z);
  const Plan<float> plan(fftwf_plan_dft_r2c_3d(static_cast<int>(z), static_cast<int>(y), static_cast<int>(x),
                                               shares.data(), reinterpret_cast<fftwf_complex*>(waves.data()),
                                               FFTW_ESTIMATE));
  const float share = 1 / static_cast<float>(cells.count());
  std::ranges::transform(cells.materials, shares.begin(), [&](int material) { return material == phase ? share : 0; });
  fftwf_execute(plan.get());
  return waves;
}

/// The normal of a group is summed by power, and made a unit vector last.
void add(Spectrum::Group& sum, double scale, const Spacing& normal, const std::vector<double>& weights) {
  sum.weights.resize(weights.size());
  for (int axis = 0; axis < 3; ++axis) sum.normal[axis] += scale * normal[axis];
  for (std::size_t pair = 0; pair < weights.size(); ++pair) sum.weights[pair] += weights[pair];
}

void addWave(std::vector<Spectrum::Group>& squares, const Spacing& wave, double power,
             const std::vector<double>& weights) {
  const Index face = std::ranges::max_element(wave, {}, [](double part) { return std::abs(part); }) - wave.begin();
  const auto place = [&](Index axis) {
    return std::min(kFinest - 1, static_cast<Index>((wave[axis % 3] / wave[face] + 1) * kFinest / 2));
  };
  const double scale = std::copysign(power / std::hypot(wave[0], wave[1], wave[2]), wave[face]);
  add(squares[(face * kFinest + place(face + 1)) * kFinest + place(face + 2)], scale, wave, weights);
}

std::vector<Spectrum::Group> merge(const std::vector<Spectrum::Group>& squares) {
  std::map<Extent, Spectrum::Group> merged;
  for (Index edge = 1; edge == 1 || merged.size() > kMostGroups; edge *= 2) {
    merged.clear();
    for (Index square = 0; square < std::ssize(squares); ++square) {
      if (squares[square].weights.empty()) continue;
      const Extent place{square / kFinest / kFinest, square / kFinest % kFinest / edge, square % kFinest / edge};
      add(merged[place], 1, squares[square].normal, squares[square].weights);
    }
  }
  std::vector<Spectrum::Group> groups;
  for (auto& [place, group] : merged) {
    const double length = std::hypot(group.normal[0], group.normal[1], group.normal[2]);
    for (double& part : group.normal) part /= length;
    groups.push_back(std::move(group));
  }
  return groups;
}

}  // namespace

Spectrum measureSpectrum(const PlainCells& cells, const std::vector<int>& phases) {
  Spectrum spectrum;
  std::vector<Waves> waves;
  for (const int phase : phases) {
    waves.push_back(transform(cells, phase));
    spectrum.fractions.push_back(static_cast<double>(std::ranges::count(cells.materials, phase)) /
                                 static_cast<double>(cells.count()));
  }
  const Extent& size = cells.size;
  std::vector<Spectrum::Group> squares(3 * kFinest * kFinest);
  std::vector<double> weights(waves.size() * waves.size());
  Index offset = -1;
  Window{{0, 0, 0}, {size[0] / 2 + 1, size[1], size[2]}}.forEach([&](const Extent& place) {
    ++offset;
    // Each wave stands for its opposite too. It is added in two halves, since the shortest waves have no sign.
    const double share = place[0] == 0 || 2 * place[0] == size[0] ? 0.5 : 1;
    double power = 0;
    for (std::size_t pair = 0; pair < weights.size(); ++pair) {
      weights[pair] =
          share * (waves[pair / waves.size()][offset] * std::conj(waves[pair % waves.size()][offset])).real();
      if (pair % (waves.size() + 1) == 0) power += weights[pair];
    }
    if (offset == 0 || power < 1e-14) return;
    for (const Index half : {0, 1}) {
      Spacing wave{};
      for (int axis = 0; axis < 3; ++axis) {
        const Index count = 2 * place[axis] + half > size[axis] ? place[axis] - size[axis] : place[axis];
        wave[axis] = static_cast<double>(count) / (static_cast<double>(size[axis]) * cells.spacing[axis]);
      }
      addWave(squares, wave, power, weights);
    }
  });
  spectrum.groups = merge(squares);
  return spectrum;
}

}  // namespace tomomech
