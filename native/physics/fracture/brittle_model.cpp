#include "physics/fracture/brittle_model.h"

namespace tomomech {
namespace {

/// A limited step is short, so it is accepted even if its passes have not settled.
constexpr int kLimitedPasses = 6;
constexpr int kWholePasses = 30;
/// Above this share of the peak so far, steps are short.
constexpr double kNearPeak = 0.95;
/// After this many steps well below the peak, steps hurry: one pass each, on an equilibrium that is only improved.
constexpr int kStepsBeforeHurry = 3;
/// A hurried step grows its damage under this many times the critical load, which moves more of the front at once.
/// The crack's area and energy rise with it; docs/cracks.md has the figures.
constexpr double kOverdrive = 1.12;

/// Below this share of the peak, a step that reaches the path's load hurries too. The few ligaments that are left make
/// an exact equilibrium cost a hundred times a rough one.
constexpr double kSpent = 0.25;

/// The work of a step, less the change in elastic energy.
double dissipationOf(const MeanState& before, const MeanState& now) {
  return (before.stress.dot(now.strain) - now.stress.dot(before.strain)) / 2;
}

MeanState scaled(double factor, const MeanState& state) { return {factor * state.strain, factor * state.stress}; }

}  // namespace

Checkpoint::Parts BrittleModel::state() {
  Checkpoint::Parts parts = ownState();
  for (const auto& grid : grids_) {
    for (const Checkpoint::Parts& more : {grid->solver.state(), grid->damage.state()})
      parts.insert(parts.end(), more.begin(), more.end());
  }
  parts.insert(parts.end(), {bytesOf(&course_), bytesOf(&firstFactor_)});
  return parts;
}

double BrittleModel::largest(const std::function<double(Grid&)>& visit) {
  if (grids_.size() == 1) return ranks::largest(visit(*grids_[0]));
  double most = 0;
#pragma omp parallel for schedule(dynamic) reduction(max : most)
  for (const auto& grid : grids_) most = std::max(most, visit(*grid));
  return most;
}

void BrittleModel::begin(const StepLoad& load, bool /*isShortest*/) {
  const double share = aimAt(load);
  if (std::abs(share - 1) > 1e-12) firstFactor_ = share > 0 && share < 1 ? share : 0;
  hurries_ = settings_.mayHurry && course_.stepsBelowPeak >= kStepsBeforeHurry;
  const double onward = course_.lastAllowed > 0 ? std::min(1.0, course_.allowed / course_.lastAllowed) : 0;
  largest([&](Grid& grid) {
    grid.damage.predict(onward);
    // The last change holds the error of two rough solves, which a full extrapolation would amplify.
    grid.solver.predict(hurries_ ? 0.7 * onward : 0);
    return 0;
  });
}

bool BrittleModel::equilibrate(int& iterations) {
  return solve({settings_.tolerance, hurries_ ? 0.2 : 0, settings_.iterationLimit}, iterations);
}

void BrittleModel::abandon() {
  for (const auto& grid : grids_) grid->damage.abandon();
}

double BrittleModel::grow(double factor, double mostGrowth) {
  course_.factor = factor;
  const double tolerance = hurries_ ? course_.allowed / 100 : std::min(settings_.tolerance / 5, course_.allowed / 100);
  return largest([&](Grid& grid) { return grid.damage.grow(factor * factor, mostGrowth, tolerance); });
}

void BrittleModel::findFactor(double slack) {
  struct Trial {
    double factor, miss;
  };
  std::optional<Trial> low;
  std::optional<Trial> high;
  double factor = course_.critical;
  for (int attempt = 0; attempt < 80; ++attempt) {
    const double miss = grow(course_.critical = factor, 1) / course_.allowed - 1;
    if (std::abs(miss) < slack || (factor == 1 && miss < 0)) return;
    (miss < 0 ? low : high) = {factor, miss};
    if (low && high) {
      // No growth at all says nothing of the slope.
      const double share = low->miss == -1 ? 0.5 : std::clamp(low->miss / (low->miss - high->miss), 0.1, 0.9);
      factor = std::lerp(low->factor, high->factor, share);
    } else {
      const double stride = std::min(0.5, std::ldexp(std::min(std::abs(miss), 2.0) * course_.allowed, attempt));
      factor = std::min(1.0, miss < 0 ? factor / (1 - stride) : factor * (1 - stride));
    }
  }
}

CrackModel::Pass BrittleModel::updateDamage(int pass) {
  largest([](Grid& grid) {
    grid.damage.startPass(grid.solver.energy());
    return 0;
  });
  findFactor(hurries_ ? 0.1 : 0.03);
  const bool limited = course_.factor < 1;
  if (hurries_ && limited) {
    const double most = std::min(1.0, kNearPeak * course_.peak / reached().stress.norm());
    if (course_.factor < most) {
      grow(std::min(most, kOverdrive * course_.factor), 2 * course_.allowed);
      settled_ = true;
      return Pass::settled;
    }
  }
  if (hurries_ && !limited && reached().stress.norm() < kSpent * course_.peak &&
      largest([](Grid& grid) { return grid.damage.growth(); }) > 0) {
    settled_ = true;
    return Pass::settled;
  }
  hurries_ = false;
  const double change = largest([](Grid& grid) { return grid.damage.change(); });
  settled_ = change <= (limited ? course_.allowed / 4 : settings_.tolerance);
  return settled_ || pass + 1 >= (limited ? kLimitedPasses : kWholePasses) ? Pass::settled : Pass::again;
}

double BrittleModel::paidFactor(double taken) {
  const MeanState before = std::exchange(course_.applied, scaled(course_.factor, reached()));
  if (!hurries_) return course_.factor;
  // The equilibrium of a hurried step is that of its guess, so the two energies agree only over several steps.
  constexpr double kRemembered = 0.75;
  course_.taken = kRemembered * course_.taken + taken;
  course_.given = kRemembered * course_.given + dissipationOf(before, course_.applied);
  const double due = std::max(course_.taken + course_.owed, course_.taken / 2);
  return course_.factor * (course_.given > due ? std::sqrt(due / course_.given) : 1);
}

CommittedStep BrittleModel::commit() {
  const bool hasGrown = largest([](Grid& grid) { return grid.damage.growth(); }) > 0;
  std::optional<double> taken;
  for (const auto& grid : grids_) {
    if (const std::optional<double> own = grid->damage.commit()) taken = taken.value_or(0) + grid->weight * *own;
  }
  course_.shown = paidFactor(ranks::sum(taken.value_or(0)));
  const MeanState now = scaled(course_.shown, reached());
  if (hasGrown) course_.dissipated += dissipationOf(course_.reached, now);
  if (hurries_) course_.owed += ranks::sum(taken.value_or(0)) - dissipationOf(course_.reached, now);
  course_.reached = now;
  keepCrack();
  // The first steps are tiny, to catch a peak at the onset of damage, and steps stay short around any later peak.
  const double factor = course_.factor;
  course_.peak = std::max(course_.peak, now.stress.norm());
  const bool isNearPeak = course_.critical * reached().stress.norm() > kNearPeak * course_.peak;
  course_.stepsBelowPeak = taken && (factor < 1 || hurries_) && !isNearPeak ? course_.stepsBelowPeak + 1 : 0;
  course_.lastAllowed = factor < 1 ? course_.allowed : 0;
  if (factor < 1) course_.allowed = std::min(settings_.damageStep * (isNearPeak ? 0.3 : 1), 2 * course_.allowed);
  const double share = std::clamp((factor - firstFactor_) / (1 - firstFactor_), 0.0, 0.999);
  return {now, course_.dissipated, factor == 1 && settled_ ? 1 : share, settled_};
}

}  // namespace tomomech
