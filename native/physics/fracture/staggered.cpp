#include "physics/fracture/staggered.h"

#include <numeric>
#include <utility>

namespace tomomech {
namespace {

/// No law here depends on it.
constexpr double kTemperature = 293.15;

/// Leaves the follower at once, where a refusal would make it try shorter steps.
struct Stop : std::exception {};

}  // namespace

StaggeredSolver::StaggeredSolver(CrackModel& model, std::vector<PathSegment> path, const StaggeredSettings& settings)
    : model_(model),
      pathSteps_(std::accumulate(path.begin(), path.end(), 0,
                                 [](int sum, const PathSegment& segment) { return sum + segment.steps; })),
      follower_(std::move(path), kTemperature, settings.mostCuts),
      settings_(settings),
      broken_(model.damage().size()) {}

Checkpoint::Parts StaggeredSolver::state() {
  Checkpoint::Parts parts = model_.state();
  parts.insert(parts.end(),
               {bytesOf(&follower_.position()), slabBytesOf(broken_), bytesOf(&tally_), bytesOf(&arrived_)});
  return parts;
}

void StaggeredSolver::run(const Observer& observe) {
  try {
    while (follower_.advance([&](const StepLoad& load) { return attempt(load, observe); })) continue;
    tally_.status = CrackStatus::notConverged;
  } catch (const Stop&) {
    return;
  }
}

bool StaggeredSolver::alternate(const StepLoad& load, CrackStep& step) {
  model_.begin(load, follower_.position().stride <= model_.shortestStride());
  auto outcome = CrackModel::Pass::again;
  while (outcome == CrackModel::Pass::again)
    outcome = model_.equilibrate(step.iterations) ? model_.updateDamage(step.passes++) : CrackModel::Pass::failed;
  if (outcome == CrackModel::Pass::failed) model_.abandon();
  return outcome == CrackModel::Pass::settled;
}

std::optional<MeanState> StaggeredSolver::attempt(const StepLoad& load, const Observer& observe) {
  while (tally_.status == CrackStatus::running && !arrived_) {
    CrackStep step{};
    if (!alternate(load, step)) return std::nullopt;
    const CommittedStep committed = model_.commit();
    tally_.time = std::max(tally_.time, follower_.position().time + committed.share * load.increment.seconds);
    if (committed.share == 1) arrived_ = committed.reached;
    step = {tally_.time,     committed.reached, committed.dissipated,      0,
            step.iterations, step.passes,       arrived_ && load.endsStep, committed.isSettled};
    account(step);
    observe(step);
  }
  if (tally_.status != CrackStatus::running) throw Stop();
  return std::exchange(arrived_, std::nullopt);
}

void StaggeredSolver::account(CrackStep& step) {
  ++tally_.steps;
  const std::vector<double>& damage = model_.damage();
  const double level = model_.brokenLevel();
  double most = 0;
  const auto count = std::ssize(damage);
  const auto number = static_cast<std::uint32_t>(tally_.steps);
#pragma omp parallel for reduction(max : most) if (count > 20'000)
  for (Index cell = 0; cell < count; ++cell) {
    most = std::max(most, damage[cell]);
    if (damage[cell] >= level && broken_[cell] == 0) broken_[cell] = number;
  }
  step.mostDamage = ranks::largest(most);
  if (tally_.origin < 0 && step.mostDamage >= level) {
    const ranks::Place place = ranks::placeOf(count);
    const Index own = std::ranges::find(damage, most) - damage.begin();
    tally_.origin = std::ranges::min(ranks::each(most == step.mostDamage ? place.first + own : place.total));
  }
  if (tally_.steps >= settings_.stepLimit) tally_.status = CrackStatus::stepLimit;
  if (step.endsPathStep && ++tally_.pathSteps == pathSteps_) tally_.status = CrackStatus::finished;
  const double strain = step.reached.strain.norm();
  if (strain == 0) return;
  const double stress = std::abs(step.reached.stress.dot(step.reached.strain)) / strain;
  tally_.peakStress = std::max(tally_.peakStress, stress);
  tally_.peakStiffness = std::max(tally_.peakStiffness, stress / strain);
  const bool isPastPeak =
      stress < settings_.pastPeak * tally_.peakStress && stress / strain < 0.9 * tally_.peakStiffness;
  if (tally_.origin >= 0 &&
      (isPastPeak || stress < settings_.partedBelow * std::min(tally_.peakStress, strain * tally_.peakStiffness)))
    tally_.status = CrackStatus::parted;
}

}  // namespace tomomech
