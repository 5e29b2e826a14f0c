#include "physics/fracture/damage_field.h"

namespace tomomech {

DamageField::DamageField(const Extent& size, std::unique_ptr<DamageLaw> law)
    : law_(std::move(law)), committed_(pointCount(size)), damage_(committed_), other_(committed_), active_(size) {}

void DamageField::predict(double onward) {
  if (!std::exchange(isKnownToLaw_, true)) law_->commit(committed_, committed_, active_);
  std::ignore = active_.largest([&](Index stretch, Index first, Index end) {
    // A guess that is smaller than this would only keep its stretch awake.
    constexpr double kLeastGuess = 1e-5;
    bool moves = false;
    for (Index cell = first; cell < end; ++cell) {
      const double now = committed_[cell];
      // What is left shrinks by the same share as in the last step, so the guess stays below one.
      const double guess = onward * (now - other_[cell]) * (1 - now) / std::max(1 - other_[cell], 1e-9);
      moves = moves || guess > kLeastGuess;
      damage_[cell] = guess > kLeastGuess ? now + guess : now;
      other_[cell] = now;
    }
    active_[stretch] = static_cast<std::uint8_t>(moves);
    return 0.0;
  });
}

void DamageField::startPass(const std::vector<float>& energy) {
  energy_ = &energy;
  copy(damage_, other_);
  law_->expect(energy, active_);
}

double DamageField::grow(double gain, double mostGrowth, double tolerance) {
  law_->update({*energy_, gain, committed_, mostGrowth, tolerance}, damage_, active_);
  return active_.largest([&](Index stretch, Index first, Index end) {
    double most = 0;
    double earlier = 0;
#pragma omp simd reduction(max : most, earlier)
    for (Index cell = first; cell < end; ++cell) {
      most = std::max(most, (damage_[cell] - committed_[cell]) / growthUnit(committed_[cell]));
      earlier = std::max(earlier, other_[cell] - committed_[cell]);
    }
    active_[stretch] = static_cast<std::uint8_t>(most + earlier > 0);
    return most;
  });
}

double DamageField::distanceFrom(const std::vector<double>& other) const {
  return active_.largest([&](Index /*stretch*/, Index first, Index end) {
    double most = 0;
#pragma omp simd reduction(max : most)
    for (Index cell = first; cell < end; ++cell)
      most = std::max(most, std::abs(damage_[cell] - other[cell]) / growthUnit(committed_[cell]));
    return most;
  });
}

void DamageField::copy(const std::vector<double>& from, std::vector<double>& to) const {
  std::ignore = active_.largest([&](Index /*stretch*/, Index first, Index end) {
    std::copy(from.begin() + first, from.begin() + end, to.begin() + first);
    return 0.0;
  });
}

std::optional<double> DamageField::commit() {
  copy(committed_, other_);
  copy(damage_, committed_);
  return law_->commit(other_, committed_, active_);
}

void DamageField::abandon() {
  copy(committed_, damage_);
  copy(committed_, other_);
}

}  // namespace tomomech
