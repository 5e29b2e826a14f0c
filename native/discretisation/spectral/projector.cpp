#include "discretisation/spectral/projector.h"

#include <bit>
#include <cmath>
#include <numbers>

#include "core/window.h"

namespace tomomech {
namespace {

constexpr Amplitude kImaginary{0, 1};
constexpr double kHalfRoot = std::numbers::sqrt2 / 2;

/// The aliases of one frequency of an axis, each with its share of a cell's uniform value.
std::vector<std::array<double, 2>> aliasesOf(double angle, double spacing, int reach) {
  if (angle == 0) return {{0, 1}};
  std::vector<std::array<double, 2>> aliases;
  double total = 0;
  for (int alias = -reach; alias <= reach; ++alias) {
    const double half = angle / 2 + std::numbers::pi * alias;
    aliases.push_back({2 * half / spacing, std::sin(half) / half});
    total += aliases.back()[1];
  }
  // All the weights sum to one, but slowly. A short sum that is not scaled to do so makes the iteration diverge.
  for (auto& alias : aliases) alias[1] /= total;
  return aliases;
}

std::vector<Quartics> sumAliases(const WaveTransform& transform, const Spacing& spacing, int reach) {
  std::array<std::vector<std::vector<std::array<double, 2>>>, 3> aliases;
  for (int axis = 0; axis < 3; ++axis) {
    for (Index at = 0; at < transform.waves()[axis]; ++at)
      aliases[axis].push_back(aliasesOf(transform.angle({at, at, at}, axis), spacing[axis], reach));
  }
  std::vector<Quartics> sums(pointCount(transform.waves()));
  forEachInParallel(transform.waves(), [&](const Extent& wave, Index offset) {
    Quartics sum{};
    for (const auto& z : aliases[2][wave[2]]) {
      for (const auto& y : aliases[1][wave[1]]) {
        for (const auto& x : aliases[0][wave[0]]) addQuartics({x[0], y[0], z[0]}, x[1] * y[1] * z[1], sum);
      }
    }
    dropUnsigned(transform, wave, sum);
    sums[offset] = sum;
  });
  return sums;
}

/// Solves a Hermitian system by elimination, from its upper triangle. It is positive definite, or else zero.
template <class Square, class Column>
Column solveHermitian(Square matrix, Column load, int order) {
  if (matrix[0][0].real() == 0) return {};
  for (int pivot = 0; pivot < order; ++pivot) {
    matrix[pivot][pivot] = 1 / matrix[pivot][pivot].real();
    for (int row = pivot + 1; row < order; ++row) {
      const Amplitude factor = std::conj(matrix[pivot][row]) * matrix[pivot][pivot].real();
      for (int column = row; column < order; ++column) matrix[row][column] -= factor * matrix[pivot][column];
      load[row] -= factor * load[pivot];
    }
  }
  for (int row = order - 1; row >= 0; --row) {
    for (int column = row + 1; column < order; ++column) load[row] -= matrix[row][column] * load[column];
    load[row] *= matrix[row][row].real();
  }
  return load;
}

/// Writes the strain of a gradient, whose entries `gradient(component, axis)` gives.
template <class Gradient>
void writeStrain(int components, const Gradient& gradient, Amplitude* strain) {
  for (int axis = 0; axis < 3; ++axis) {
    strain[axis] = gradient(components == 1 ? 0 : axis, axis);
    const auto [first, second] = std::array{(axis + 1) % 3, (axis + 2) % 3};
    if (components == 3) strain[3 + axis] = kHalfRoot * (gradient(first, second) + gradient(second, first));
  }
}

}  // namespace

Projector::Projector(const WaveTransform& transform, const Spacing& spacing, int components, const StrainScheme& scheme,
                     const Lame& reference)
    : transform_(transform),
      spacing_(spacing),
      components_(components),
      entries_(strainCount(components)),
      scheme_(scheme),
      lambda_(reference.lambda / reference.mu),
      modes_{0} {
  const Extent& size = transform.size();
  unsigned flat = 0;
  for (int axis = 0; axis < 3; ++axis) {
    flat |= static_cast<unsigned>(size[axis] == 1) << axis;
    for (int component = 0; component < components && size[axis] > 1; ++component)
      varying_ |= 1U << strainIndex(components, component, axis);
    for (Index at = 0; at < size[axis]; ++at) {
      const double angle = transform.angle({at, at, at}, axis);
      // An exact value marks the waves that a difference scheme cannot see.
      const Amplitude next = 2 * at == size[axis] ? -1 : std::polar(1.0, angle);
      factors_[axis].push_back({angle / spacing[axis], next - 1.0, (next + 1.0) / 2.0});
    }
  }
  for (unsigned mode = 1; mode < 7 && scheme.derivative == Derivative::element && scheme.hourglass > 0; ++mode) {
    if ((mode & flat) == 0) modes_.push_back(mode);
  }
  if (scheme.derivative == Derivative::spectral && scheme.nyquist == Nyquist::kept) modes_.push_back(0);
  if (scheme.derivative == Derivative::voxelAverage) averages_ = sumAliases(transform, spacing, scheme.aliases);
}

Amplitude Projector::elementSlope(const Extent& wave, unsigned mode, int axis) const {
  if ((mode >> axis & 1U) != 0) return 0;
  const double weight = mode == 0 ? 1 : std::sqrt(scheme_.hourglass / (std::popcount(mode) == 1 ? 3 : 9));
  Amplitude slope = factors_[axis][wave[axis]].difference * (weight / spacing_[axis]);
  for (const int across : {(axis + 1) % 3, (axis + 2) % 3}) {
    const Factors& factors = factors_[across][wave[across]];
    slope *= (mode >> across & 1U) != 0 ? factors.difference * 0.5 : factors.mean;
  }
  return slope;
}

Projector::Slopes Projector::slopesOf(const Extent& wave, unsigned mode) const {
  Slopes slopes;
  for (int axis = 0; axis < 3; ++axis) {
    const Factors& factors = factors_[axis][wave[axis]];
    Amplitude slope{0, factors.exact};
    switch (scheme_.derivative) {
      case Derivative::central: slope = {0, factors.difference.imag() / spacing_[axis]}; break;
      case Derivative::forward:
      case Derivative::staggered: slope = factors.difference / spacing_[axis]; break;
      case Derivative::element: slope = elementSlope(wave, mode, axis); break;
      default: break;
    }
    const bool backward = scheme_.derivative == Derivative::staggered && components_ == 3;
    for (int component = 0; component < 3; ++component)
      slopes[component][axis] = backward && component != axis ? -std::conj(slope) : slope;
  }
  return slopes;
}

Projector::Slopes Projector::stressOf(const Amplitude* strain) const {
  if (components_ == 1) return {Motion{strain[0], strain[1], strain[2]}};
  const Amplitude swelling = lambda_ * (strain[0] + strain[1] + strain[2]);
  const auto normal = [&](int axis) { return 2.0 * strain[axis] + swelling; };
  const auto shear = [&](int entry) { return std::numbers::sqrt2 * strain[entry]; };
  return {Motion{normal(0), shear(5), shear(4)}, {shear(5), normal(1), shear(3)}, {shear(4), shear(3), normal(2)}};
}

Projector::Motion Projector::nearestMotion(std::span<const Slopes> slopes, const Amplitude* strains) const {
  Slopes stiffness{};
  Motion force{};
  for (const Slopes& slope : slopes) {
    const Slopes stress = stressOf(strains);
    strains += entries_;
    for (int row = 0; row < components_; ++row) {
      for (int axis = 0; axis < 3; ++axis) {
        force[row] += std::conj(slope[row][axis]) * stress[row][axis];
        stiffness[row][row] += std::norm(slope[row][axis]);
      }
      for (int column = row; column < 3 && components_ == 3; ++column) {
        stiffness[row][column] += std::conj(slope[row][column]) * slope[column][row] +
                                  lambda_ * std::conj(slope[row][row]) * slope[column][column];
      }
    }
  }
  return solveHermitian(stiffness, force, components_);
}

void Projector::projectModes(std::span<const Slopes> slopes, Amplitude* strains) const {
  const Motion motion = nearestMotion(slopes, strains);
  for (const Slopes& slope : slopes) {
    writeStrain(
        components_, [&](int component, int axis) { return slope[component][axis] * motion[component]; }, strains);
    strains += entries_;
  }
}

void Projector::projectOnEntries(unsigned entries, Amplitude* strain) const {
  Amplitude lostTrace = 0;
  for (int entry = 0; entry < entries_; ++entry) {
    if ((entries >> entry & 1U) != 0) continue;
    if (entry < 3) lostTrace += strain[entry];
    strain[entry] = 0;
  }
  // The normal strains that remain must give the stresses that they gave together with the others.
  const double share = lambda_ / (2 + lambda_ * std::popcount(entries & 7U));
  for (int axis = 0; axis < 3; ++axis) {
    if ((entries >> axis & 1U) != 0) strain[axis] += share * lostTrace;
  }
}

// Both parts of a complex field are stored as real fields. Their sum with i is the wave itself, and their difference
// is the conjugate of the opposite wave, whose highest frequencies have the other sign.
void Projector::projectComplex(const Extent& wave, Amplitude* strains) const {
  Amplitude* const second = strains + entries_;
  for (int entry = 0; entry < entries_; ++entry) {
    const Amplitude turned = kImaginary * second[entry];
    second[entry] = strains[entry] - turned;
    strains[entry] += turned;
  }
  std::array<Slopes, 1> slopes = {slopesOf(wave, 0)};
  projectModes(slopes, second);
  for (int item = 0; item < 9; ++item) {
    if (transform_.isHighest(wave, item % 3)) slopes[0][item / 3][item % 3] *= -1;
  }
  projectModes(slopes, strains);
  for (int entry = 0; entry < entries_; ++entry) {
    const Amplitude mean = 0.5 * (strains[entry] + second[entry]);
    second[entry] = kImaginary * (mean - strains[entry]);
    strains[entry] = mean;
  }
}

void Projector::applyVoxelAverage(const Extent& wave, Amplitude* strain) const {
  const Quartics& quartics = averages_[offsetOf(transform_.waves(), wave[0], wave[1], wave[2])];
  const auto product = [&](const std::array<int, 4>& axes) {
    return quartics[quarticIndex(static_cast<int>(std::ranges::count(axes, 1)),
                                 static_cast<int>(std::ranges::count(axes, 2)))];
  };
  const Slopes stress = stressOf(strain);
  const double coupling = components_ == 1 ? 0 : (lambda_ + 1) / (lambda_ + 2);
  const auto gradient = [&](int component, int axis) {
    Amplitude sum = 0;
    for (int item = 0; item < 9; ++item) {
      const auto [first, second] = std::array{item / 3, item % 3};
      sum += product({axis, first, second, second}) * stress[component][first] -
             coupling * product({component, axis, first, second}) * stress[first][second];
    }
    return sum;
  };
  writeStrain(components_, gradient, strain);
}

void Projector::project(const Extent& wave, Amplitude* strains, unsigned freeMeans) const {
  const bool highest = scheme_.derivative == Derivative::spectral && transform_.isHighest(wave);
  if (wave == Extent{}) {
    projectOnEntries(freeMeans, strains);
    std::fill_n(strains + entries_, entries_ * (modes() - 1), 0);
  } else if (scheme_.derivative == Derivative::voxelAverage) {
    applyVoxelAverage(wave, strains);
  } else if (scheme_.derivative == Derivative::spectral && scheme_.nyquist == Nyquist::kept) {
    projectComplex(wave, strains);
  } else if (highest) {
    projectOnEntries(scheme_.nyquist == Nyquist::stressFree ? varying_ : 0, strains);
  } else if (modes() == 1) {
    projectModes(std::array<Slopes, 1>{slopesOf(wave, 0)}, strains);
  } else {
    std::array<Slopes, 7> slopes;
    std::ranges::transform(modes_, slopes.begin(), [&](unsigned mode) { return slopesOf(wave, mode); });
    projectModes(std::span(slopes).first(modes_.size()), strains);
  }
}

void Projector::integrate(const Extent& wave, Amplitude* strains) const {
  const Derivative derivative = scheme_.derivative;
  std::array<Slopes, 7> slopes;
  std::ranges::transform(modes_, slopes.begin(), [&](unsigned mode) { return slopesOf(wave, mode); });
  Motion motion =
      nearestMotion(std::span(slopes).first(derivative == Derivative::element ? modes_.size() : 1), strains);
  const bool atCorners = derivative == Derivative::element || derivative == Derivative::forward;
  for (int item = 0; item < 3 * components_ && !atCorners; ++item) {
    const auto [component, axis] = std::array{item / 3, item % 3};
    const bool onFace = derivative == Derivative::staggered && (components_ == 1 || component == axis);
    // A corner takes the mean of the places on either side of it.
    if (!onFace) motion[component] *= std::conj(factors_[axis][wave[axis]].mean);
  }
  std::ranges::copy(motion, strains);
}

}  // namespace tomomech
