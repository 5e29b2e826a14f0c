#include "discretisation/green/green_operator.h"

#include <numbers>

#include "materials/laws/linear.h"

namespace tomomech {
namespace {

constexpr double kPi = std::numbers::pi;
constexpr float kRootTwo = std::numbers::sqrt2_v<float>;
constexpr Index kWidth = kBlockWidth<float>;

/// sym(n ⊗ τ n) − coupling (n · τ n) n ⊗ n, for a vector n whose squared length is 1 / `inverseSquare`.
template <class Value>
std::array<Value, 6> respond(const std::array<Value, 3>& n, Value inverseSquare, float coupling,
                             const std::array<Value, 6>& stress) {
  constexpr float kHalfRoot = kRootTwo / 2;
  std::array<Value, 3> force = {stress[0] * n[0] + kHalfRoot * (stress[5] * n[1] + stress[4] * n[2]),
                                stress[1] * n[1] + kHalfRoot * (stress[5] * n[0] + stress[3] * n[2]),
                                stress[2] * n[2] + kHalfRoot * (stress[4] * n[0] + stress[3] * n[1])};
  const Value normal = coupling * inverseSquare * (force[0] * n[0] + force[1] * n[1] + force[2] * n[2]);
  for (int axis = 0; axis < 3; ++axis) force[axis] = inverseSquare * (force[axis] - normal * n[axis]);
  const auto shear = [&](int i, int j) { return kHalfRoot * (n[i] * force[j] + n[j] * force[i]); };
  return {n[0] * force[0], n[1] * force[1], n[2] * force[2], shear(1, 2), shear(0, 2), shear(0, 1)};
}

/// Adds the matrices of `respond` for a pack of waves.
void addWaves(const std::array<Floats, 3>& wave, const Floats& weight, float coupling, std::array<Floats, 21>& sums) {
  const Floats square = wave[0] * wave[0] + wave[1] * wave[1] + wave[2] * wave[2];
  const Floats inverse = square > 0 ? 1 / square : Floats{};
  for (int column = 0; column < 6; ++column) {
    std::array<Floats, 6> unit{};
    unit[column] = weight;
    const auto strain = respond(wave, inverse, coupling, unit);
    for (int row = 0; row <= column; ++row) sums[triangleIndex(row, column)] += strain[row];
  }
}

}  // namespace

GreenOperator::GreenOperator(GreenKind kind, const Extent& size, const Spacing& spacing, double poisson)
    : kind_(kind),
      size_(size),
      spacing_(spacing),
      coupling_(static_cast<float>(1 / (2 * (1 - poisson)))),
      normalisation_(1 / static_cast<float>(pointCount(size))) {
  const double shortest = *std::min_element(spacing.begin(), spacing.end());
  for (int axis = 0; axis < 3; ++axis) {
    spacing_[axis] /= shortest;
    for (const HalfAngle& wave : halfAngles(size, axis, true))
      halfAngles_[axis].push_back({static_cast<float>(wave.sine / spacing_[axis]), static_cast<float>(wave.cosine)});
  }
  if (kind != GreenKind::rotated) tabulate();
}

std::vector<GreenOperator::Alias> GreenOperator::aliasesOf(int axis, Index frequency) const {
  if (frequency == 0) return {{0, 1}};
  const double share = static_cast<double>(frequency) / static_cast<double>(size_[axis]);
  std::vector<Alias> aliases;
  if (kind_ == GreenKind::filtered) {
    for (const double wave : {share - 1, share}) aliases.push_back({wave, std::pow(std::cos(kPi * wave / 2), 2)});
  } else {
    for (const double wave : {share - 2, share - 1, share, share + 1}) aliases.push_back({wave, 1 / (wave * wave)});
    // Each tail of the series is lumped at its median, with the integral of the weights as its own.
    for (const double edge : {share - 2.5, share + 1.5}) aliases.push_back({2 * edge, 1 / std::abs(edge)});
  }
  double total = 0;
  for (const Alias& alias : aliases) total += alias.weight;
  for (Alias& alias : aliases) alias = {alias.wave / spacing_[axis], alias.weight / total};
  return aliases;
}

void GreenOperator::tabulate() {
  const Index columns = size_[0] / 2 + 1;
  table_.resize(columns * size_[1] * size_[2]);
#pragma omp parallel for schedule(dynamic)
  for (Index line = 0; line < columns * size_[1]; ++line) {
    const auto alongX = aliasesOf(0, line % columns);
    const auto alongY = aliasesOf(1, line / columns);
    for (Index z = 0; z < size_[2]; ++z) {
      std::array<Floats, 21> sums{};
      std::array<Floats, 3> wave{};
      Floats weight{};
      int lane = 0;
      for (const Alias& third : aliasesOf(2, z)) {
        for (std::size_t pair = 0; pair < alongX.size() * alongY.size(); ++pair) {
          const Alias& first = alongX[pair % alongX.size()];
          const Alias& second = alongY[pair / alongX.size()];
          wave[0][lane] = static_cast<float>(first.wave);
          wave[1][lane] = static_cast<float>(second.wave);
          wave[2][lane] = static_cast<float>(third.wave);
          weight[lane] = static_cast<float>(first.weight * second.weight * third.weight) * normalisation_;
          lane = (lane + 1) % kLanes<float>;
          if (lane == 0) addWaves(wave, std::exchange(weight, Floats{}), coupling_, sums);
        }
      }
      addWaves(wave, weight, coupling_, sums);
      std::transform(sums.begin(), sums.end(), table_[line * size_[2] + z].begin(),
                     [](const Floats& sum) { return static_cast<float>(sumOfLanes<float>(sum)); });
    }
  }
}

void GreenOperator::applyRotated(Index first, float* values, Index blockLength) const {
  std::array<Floats, 3> plane{};
  for (int lane = 0; lane < kLanes<float>; ++lane) {
    const auto waves = wavesAt<float>(size_, true, first + lane);
    if (!waves) continue;
    const auto [x, y] = *waves;
    plane[0][lane] = halfAngles_[0][x][0] * halfAngles_[1][y][1];
    plane[1][lane] = halfAngles_[0][x][1] * halfAngles_[1][y][0];
    plane[2][lane] = halfAngles_[0][x][1] * halfAngles_[1][y][1];
  }
  for (const auto& [sine, cosine] : halfAngles_[2]) {
    const std::array<Floats, 3> wave = {plane[0] * cosine, plane[1] * cosine, plane[2] * sine};
    const Floats square = wave[0] * wave[0] + wave[1] * wave[1] + wave[2] * wave[2];
    std::array<Floats, 6> stress;
    for (int entry = 0; entry < 6; ++entry) stress[entry] = normalisation_ * loadPack(values + entry * blockLength);
    const auto strain = respond(wave, square > 0 ? 1 / square : Floats{}, coupling_, stress);
    for (int entry = 0; entry < 6; ++entry) storePack(values + entry * blockLength, strain[entry]);
    values += kWidth;
  }
}

void GreenOperator::applyTable(Index first, float* values, Index blockLength) const {
  for (int lane = 0; lane < kLanes<float>; ++lane) {
    const auto waves = wavesAt<float>(size_, true, first + lane);
    if (!waves) continue;
    const auto [x, y] = *waves;
    for (Index z = 0; z < size_[2]; ++z) {
      const auto& matrix = table_[(y * (size_[0] / 2 + 1) + x) * size_[2] + z];
      float* const value = values + z * kWidth + lane;
      std::array<float, 6> strain{};
#pragma GCC unroll 36
      for (int pair = 0; pair < 36; ++pair)
        strain[pair % 6] += matrix[triangleIndex(pair % 6, pair / 6)] * value[pair / 6 * blockLength];
      for (int entry = 0; entry < 6; ++entry) value[entry * blockLength] = strain[entry];
    }
  }
}

double GreenOperator::operator()(Index first, float* block, Index blockLength) const {
  for (Index offset = 0; offset < kWidth; offset += kLanes<float>) {
    kind_ == GreenKind::rotated ? applyRotated(first + offset, block + offset, blockLength)
                                : applyTable(first + offset, block + offset, blockLength);
  }
  return 0;
}

}  // namespace tomomech
