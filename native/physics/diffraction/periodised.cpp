#include "physics/diffraction/periodised.h"

#include <numbers>

#include "core/simd.h"

namespace tomomech {
namespace {

using std::numbers::pi;

double sinc(double angle) { return angle == 0 ? 1 : std::sin(angle) / angle; }

/// The inverse of the acoustic tensor ξ·C·ξ, in Voigt order. It is zero for the wave zero.
template <class Value>
[[gnu::always_inline]] inline std::array<Value, 6> inverseAcoustic(const Moduli& stiffness,
                                                                   const std::array<Value, 3>& wave) {
  std::array<Value, 6> tensor{};
#pragma GCC unroll 81
  for (int item = 0; item < 81; ++item) {
    const auto [i, j, k, l] = std::array{item / 27, item / 9 % 3, item / 3 % 3, item % 3};
    if (i <= k)
      tensor[strainIndex(3, i, k)] += stiffness[strainIndex(3, i, j)][strainIndex(3, k, l)] * (wave[j] * wave[l]);
  }
  const auto [xx, yy, zz, yz, xz, xy] = tensor;
  std::array<Value, 6> inverse = {yy * zz - yz * yz, xx * zz - xz * xz, xx * yy - xy * xy,
                                  xz * xy - xx * yz, yz * xy - yy * xz, yz * xz - zz * xy};
  const Value scale = 1 / (xx * inverse[0] + xy * inverse[5] + xz * inverse[4] + 1e-200);
  for (Value& entry : inverse) entry *= scale;
  return inverse;
}

}  // namespace

PeriodisedOperator::Aliases::Aliases(double angle, bool highest, Sampling sampling, int reach) {
  // The highest frequency is as much negative as positive, so the two ends of its sum share one term.
  const int first = highest ? -reach - 1 : -reach;
  for (int alias = first; alias <= reach; ++alias) {
    waves.push_back(angle + 2 * pi * alias);
    const double share = highest && (alias == first || alias == reach) ? 0.5 : 1;
    const double sign = sampling == Sampling::corners && alias % 2 != 0 ? -1 : 1;
    weights.push_back(share * sign * (sampling == Sampling::plain ? 1 : sinc(waves.back() / 2)));
  }
  if (sampling == Sampling::corners) phase = std::polar(1.0, angle / 2);
  count = waves.size();
  waves.resize(count + kLanes<double>);
  weights.resize(count + kLanes<double>);
}

PeriodisedOperator::PeriodisedOperator(const WaveTransform& transform, const Moduli& stiffness, Sampling sampling,
                                       int aliases)
    : stiffness_(stiffness) {
  for (int axis = 0; axis < 3; ++axis) {
    for (Index at = 0; at < transform.waves()[axis]; ++at) {
      aliases_[axis].emplace_back(transform.angle({at, at, at}, axis), transform.isHighest({at, at, at}, axis),
                                  sampling, sampling == Sampling::plain || at == 0 ? 0 : aliases);
    }
  }
}

void PeriodisedOperator::apply(const Extent& wave, Amplitude* values) const {
  using Doubles = Pack<double>;
  const Aliases& alongX = aliases_[0][wave[0]];
  const Aliases& alongY = aliases_[1][wave[1]];
  const Aliases& alongZ = aliases_[2][wave[2]];
  std::array<std::array<Doubles, 6>, 3> sums{};
  for (std::size_t z = 0; z < alongZ.count; ++z) {
    for (std::size_t y = 0; y < alongY.count; ++y) {
      for (std::size_t x = 0; x < alongX.count; x += kLanes<double>) {
        const std::array<Doubles, 3> alias = {loadPack(&alongX.waves[x]), Doubles{} + alongY.waves[y],
                                              Doubles{} + alongZ.waves[z]};
        const Doubles weight = loadPack(&alongX.weights[x]) * (alongY.weights[y] * alongZ.weights[z]);
        const std::array<Doubles, 6> green = inverseAcoustic(stiffness_, alias);
#pragma GCC unroll 18
        for (int item = 0; item < 18; ++item) sums[item / 6][item % 6] += weight * alias[item / 6] * green[item % 6];
      }
    }
  }
  std::array<Amplitude, 3> motion{};
  for (int item = 0; item < 27; ++item) {
    const auto [i, j, k] = std::array{item / 9, item / 3 % 3, item % 3};
    motion[i] += sumOfLanes<double>(sums[k][strainIndex(3, i, j)]) * values[strainIndex(3, j, k)];
  }
  const Amplitude factor = Amplitude{0, -1} * alongX.phase * alongY.phase * alongZ.phase;
  for (int axis = 0; axis < 3; ++axis) values[axis] = factor * motion[axis];
}

// The sheet is the mean of its three parallelograms, each of which covers the voxel seen along one axis. Both sources
// have one moment, so their difference fades within a small periodic cell. A sheet's spectrum does not fade along its
// normal, so a flat window ends the sum: it blurs over a tenth of a voxel, and no centre lies that near the sheet.
std::vector<Spacing> subVoxelPatch(const Moduli& stiffness, const Spacing& normal, const Voigt& stress) {
  constexpr Index kCell = 10;
  constexpr Index kReach = 5 * kCell;
  constexpr double kStep = 2 * pi / kCell;
  constexpr double kWindow = 0.55 * kReach * kStep;
  std::vector<double> sincs;
  for (Index turns = 0; turns <= 2 * kReach; ++turns) sincs.push_back(sinc(kStep * static_cast<double>(turns) / 2));
  // The aliases of each wave of the cell. Opposite waves add alike, so only those with x ≥ 0 are visited.
  std::vector<Spacing> sums(kCell * kCell * kCell);
  Window{{0, -kReach, -kReach}, {kReach + 1, kReach + 1, kReach + 1}}.forEach([&](const Extent& turns) {
    Spacing wave{};
    Extent mirrored{};
    double square = 0;
    for (int axis = 0; axis < 3; ++axis) {
      wave[axis] = kStep * static_cast<double>(turns[axis]);
      mirrored[axis] = normal[axis] < 0 ? -turns[axis] : turns[axis];
      square += wave[axis] * wave[axis] / (kWindow * kWindow);
    }
    const auto [xy, yz, xz] =
        std::array{sincs[std::abs(mirrored[0] - mirrored[1])], sincs[std::abs(mirrored[1] - mirrored[2])],
                   sincs[std::abs(mirrored[0] - mirrored[2])]};
    const double voxel = sincs[turns[0]] * sincs[std::abs(turns[1])] * sincs[std::abs(turns[2])];
    const double weight =
        (turns[0] == 0 ? 1 : 2) * ((xy * yz + yz * xz + xz * xy) / 3 - voxel) * std::exp(-square * square);
    const std::array<double, 6> green = inverseAcoustic(stiffness, wave);
    Spacing& sum = sums[offsetOf({kCell, kCell, kCell}, turns[0] % kCell, (turns[1] + kReach) % kCell,
                                 (turns[2] + kReach) % kCell)];
    for (int item = 0; item < 27; ++item) {
      const auto [i, j, k] = std::array{item / 9, item / 3 % 3, item % 3};
      sum[i] += weight * green[strainIndex(3, i, j)] * stress[strainIndex(3, j, k)] * wave[k];
    }
  });
  std::vector<Spacing> patch;
  kPatchWindow.forEach([&](const Extent& offset) {
    Spacing& change = patch.emplace_back();
    auto sum = sums.begin();
    Window{{0, 0, 0}, {kCell, kCell, kCell}}.forEach([&](const Extent& turns) {
      const Index phase = turns[0] * offset[0] + turns[1] * offset[1] + turns[2] * offset[2];
      const double factor = std::sin(kStep * static_cast<double>(phase)) / (kCell * kCell * kCell);
      for (int axis = 0; axis < 3; ++axis) change[axis] += factor * (*sum)[axis];
      ++sum;
    });
  });
  return patch;
}

}  // namespace tomomech
