#include "physics/limit_load/limit_load.h"

#include <numeric>

#include "core/window.h"

namespace tomomech {
namespace {

constexpr int kRadius = 12;
constexpr float kOverRelaxation = 1.6F;
/// The reference solid: its shear modulus over the weakest phase's strength, and its bulk over its shear modulus.
/// It is soft, because the strain rate in a band is many times the mean.
constexpr double kUsualPenalty = 0.15;
constexpr float kBulkRatio = 2;
/// A stress this many times the largest strength is taken to grow without limit.
constexpr double kRunaway = 100;

double dot(const Mandel& left, const Mandel& right) {
  return std::inner_product(left.begin(), left.end(), right.begin(), 0.0);
}

double weakestShear(const std::vector<StrengthDomain>& domains) {
  double weakest = INFINITY;
  for (const StrengthDomain& domain : domains) weakest = domain.shear > 0 ? std::min(weakest, domain.shear) : weakest;
  return weakest;
}

/// Scales the spherical part and the deviator, each by its own factor.
template <class Value, class Factor>
std::array<Value, 6> scaleParts(std::array<Value, 6> tensor, const Factor& spherical, const Factor& deviatoric) {
  const Value shift = (spherical - deviatoric) * (tensor[0] + tensor[1] + tensor[2]) * (1.0F / 3);
  for (Value& entry : tensor) entry *= deviatoric;
  for (int axis = 0; axis < 3; ++axis) tensor[axis] += shift;
  return tensor;
}

}  // namespace

LimitLoad::LimitLoad(const PlainCells& cells, std::vector<StrengthDomain> domains, GreenKind kind,
                     std::optional<double> penalty)
    : cells_(cells),
      domains_(std::move(domains)),
      unit_(weakestShear(domains_)),
      hasGap_(kind != GreenKind::rotated),
      shear_(static_cast<float>(penalty.value_or(kUsualPenalty * unit_) / unit_)),
      bulk_(kBulkRatio * shear_),
      state_(cells.size, kRadius + 1),
      slab_(cells.size),
      work_(slab_),
      transform_(slab_),
      green_(kind, cells.size, cells.spacing, (3 * kBulkRatio - 2) / (6 * kBulkRatio + 2)) {
  for (StrengthDomain& domain : domains_) {
    domain = {domain.pressure / unit_, domain.shear / unit_};
    elliptic_ = elliptic_ || (domain.pressure > 0 && std::isfinite(domain.pressure));
    for (const double limit : {domain.pressure, domain.shear})
      strongest_ = std::isfinite(limit) ? std::max(strongest_, limit) : strongest_;
  }
  forEachInParallel(cells.size, [&](const Extent& cell, Index offset) {
    *state_.at(cell, kRadius) = static_cast<float>(domains_[cells.materials[offset]].shear);
  });
}

/// Under a stress, the mean rate is an unknown of the global step, on which that stress does unit work.
Mandel LimitLoad::meanRate(const LimitLoading& loading) const {
  if (!loading.isStress) return loading.direction;
  const auto comply = [&](const Mandel& stress) { return scaleParts(stress, 1.0 / (3 * bulk_), 1.0 / (2 * shear_)); };
  Mandel rate{};
  for (int entry = 0; entry < 6; ++entry) rate[entry] = loading.held[entry] / unit_ - stress_[entry];
  rate = comply(rate);
  for (int entry = 0; entry < 6; ++entry) rate[entry] += rate_[entry];
  const Mandel pull = comply(loading.direction);
  const double factor = (1 - dot(rate, loading.direction)) / dot(pull, loading.direction);
  for (int entry = 0; entry < 6; ++entry) rate[entry] += factor * pull[entry];
  return rate;
}

void LimitLoad::applyGreen() {
  const Index planes = 6 * slab_.planes();
#pragma omp parallel for if (cells_.count() > 4096)
  for (Index plane = 0; plane < planes; ++plane)
    transform_.forwardPlane(work_.row(plane / 6, static_cast<int>(plane % 6), 0));
  transform_.filterLines(work_, green_);
#pragma omp parallel for if (cells_.count() > 4096)
  for (Index plane = 0; plane < planes; ++plane)
    transform_.inversePlane(work_.row(plane / 6, static_cast<int>(plane % 6), 0));
}

void LimitLoad::limitElliptic(const Extent& cell, const Floats& pressure, const Floats& deviator, Floats& keptPressure,
                              Floats& keptDeviator) const {
  const Index first = offsetOf(cells_.size, cell[0], cell[1], cell[2]);
  for (Index lane = 0; lane < std::min<Index>(kLanes<float>, cells_.size[0] - cell[0]); ++lane) {
    const StrengthDomain& domain = domains_[cells_.materials[first + lane]];
    if (domain.pressure == 0 || std::isinf(domain.pressure)) continue;
    const std::array<double, 2> inverse = {std::pow(domain.pressure, -2), std::pow(domain.shear, -2)};
    const std::array<double, 2> rates = {bulk_ * inverse[0], 2 * shear_ * inverse[1]};
    const double multiplier = ellipsoidMultiplier<2>(
        {inverse[0] * pressure[lane] * pressure[lane], inverse[1] * deviator[lane] * deviator[lane]}, rates);
    keptPressure[lane] = static_cast<float>(1 / (1 + multiplier * rates[0]));
    keptDeviator[lane] = static_cast<float>(1 / (1 + multiplier * rates[1]));
  }
}

void LimitLoad::updatePack(const Extent& cell, const std::array<float, 6>& mean, std::array<Floats, kSums>& sums) {
  const auto inside = firstLanes(cells_.size[0] - cell[0]) > 0;
  const auto work = [&](int entry) { return work_.row(cell[2], entry, cell[1]) + cell[0]; };
  const float compliance = 1 / shear_;
  std::array<Floats, 6> compatible;
  std::array<Floats, 6> before;
  std::array<Floats, 6> trial;
  for (int entry = 0; entry < 6; ++entry) {
    compatible[entry] = inside ? mean[entry] - compliance * loadPack(work(entry)) : Floats{};
    before[entry] = loadPack(state_.at(cell, kRate + entry));
    trial[entry] = before[entry] + kOverRelaxation * (compatible[entry] - before[entry]);
  }
  trial = scaleParts(trial, 3 * bulk_, 2 * shear_);
  for (int entry = 0; entry < 6; ++entry) trial[entry] += loadPack(state_.at(cell, entry));
  Floats squares = Floats{} + 1e-30F;
  for (const Floats& entry : scaleParts(trial, 0.0F, 1.0F)) squares += entry * entry;
  const Floats deviator = rootOf(squares);
  const Floats radius = loadPack(state_.at(cell, kRadius));
  Floats keptPressure = radius > 0 ? Floats{} + 1 : Floats{};
  Floats keptDeviator = radius < deviator ? radius / deviator : Floats{} + 1;
  if (elliptic_) limitElliptic(cell, (trial[0] + trial[1] + trial[2]) / 3, deviator, keptPressure, keptDeviator);
  const auto stress = scaleParts(trial, keptPressure, keptDeviator);
  const auto rate = scaleParts(trial, (1 - keptPressure) * (1 / (3 * bulk_)), (1 - keptDeviator) * (compliance / 2));
#pragma GCC unroll 6
  for (int entry = 0; entry < 6; ++entry) {
    storePack(state_.at(cell, entry), stress[entry]);
    storePack(state_.at(cell, kRate + entry), rate[entry]);
    storePack(work(entry), 2 * stress[entry] - trial[entry]);
    sums[kStress + entry] += stress[entry];
    sums[kRate + entry] += rate[entry];
    // The rate is normal to the domain at the stress, so their product is the dissipation.
    sums[kPower] += stress[entry] * rate[entry];
    sums[kMismatch] += (compatible[entry] - rate[entry]) * (compatible[entry] - rate[entry]);
    sums[kChange] += (before[entry] - rate[entry]) * (before[entry] - rate[entry]);
  }
}

Collapse LimitLoad::solve(const LimitLoading& loading, const AdmmRule& rule, const SolveObserver& observe) {
  const auto count = static_cast<double>(cells_.count());
  AdmmConvergence settling(rule, 1e-3, hasGap_);
  Collapse collapse{};
  while (collapse.power.state.status == SolveStatus::running && !collapse.unbounded) {
    collapse.rate = meanRate(loading);
    std::array<float, 6> mean{};
    for (int entry = 0; entry < 6; ++entry) mean[entry] = static_cast<float>(collapse.rate[entry]);
    applyGreen();
    const auto sums = sumOverPacks<kSums>(
        cells_.size, [&](const Extent& cell, std::array<Floats, kSums>& partial) { updatePack(cell, mean, partial); });
    for (int entry = 0; entry < 6; ++entry) {
      stress_[entry] = sums[kStress + entry] / count;
      rate_[entry] = sums[kRate + entry] / count;
      collapse.stress[entry] = stress_[entry] * unit_;
    }
    const double held = dot(loading.held, collapse.rate) / unit_;
    const double residual = std::max(sums[kMismatch], sums[kChange]) / count / dot(collapse.rate, collapse.rate);
    collapse.power =
        settling.step(dot(stress_, collapse.rate) - held, sums[kPower] / count - held, std::sqrt(residual));
    collapse.unbounded = collapse.power.dual > kRunaway * strongest_;
    observe(collapse.power.state);
  }
  collapse.power.dual *= unit_;
  collapse.power.primal *= unit_;
  return collapse;
}

void LimitLoad::writeMechanism(const std::string& path, const Extent& size) const {
  Volume output = Volume::create(path, size, VoxelType::float32);
  const double mean = std::sqrt(dot(rate_, rate_));
  forEachInParallel(size, [&](const Extent& cell, Index offset) {
    double squares = 0;
    for (int entry = 0; entry < 6; ++entry) squares += std::pow(*state_.at(cell, kRate + entry), 2);
    output.writable<float>()[offset] =
        *state_.at(cell, kRadius) == 0 ? NAN : static_cast<float>(std::sqrt(squares) / mean);
  });
}

}  // namespace tomomech
