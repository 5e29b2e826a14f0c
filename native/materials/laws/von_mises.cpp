#include "materials/laws/von_mises.h"

#include <limits>

#include "materials/laws/tensors.h"

namespace tomomech {
namespace {

/// Of the trial stress.
constexpr double kTolerance = 1e-14;
/// A step of plastic strain below this counts as none. High powers of a small overstress would underflow.
constexpr double kLeastStep = 1e-30;

/// The return as one equation in the step of accumulated plastic strain.
class Return {
 public:
  /// `shifted` is the trial deviator less Prager's back stress.
  Return(const PlasticFlow& flow, double shear, const Vector<6>& shifted, double seconds, const double* committed)
      : flow_(flow), shifted_(shifted), stiffness_(3 * shear + flow.kinematic), seconds_(seconds), state_(committed) {}

  double step = 0;
  Vector<6> relative;  ///< Along the flow: the trial deviator less what remains of the old back stresses.
  Vector<6> drift;     ///< The derivative of `relative` by the step.
  double length = 0;   ///< Of `relative`.
  double excess = 0;   ///< The equivalent stress less the flow stress.
  double modulus = 0;  ///< The fall of `excess` for each unit of the step.

  /// Leaves the members at the solution, with a step of zero if nothing flows.
  [[nodiscard, gnu::always_inline]] bool solve() {
    evaluate(0);
    const double first = excess;
    const double tolerance = kTolerance * (length + shifted_.cwiseAbs().sum());
    if (!std::isfinite(first)) return false;
    if (first <= tolerance || (flow_.overstress && seconds_ <= 0)) return true;
    double low = 0;
    double high = std::numeric_limits<double>::infinity();
    for (int iteration = 0; iteration < 100; ++iteration) {
      double next = step + excess / modulus;
      // Powers are infinitely steep at zero, where Newton's step overshoots. It does not on logarithmic axes.
      if (next < step / 2) next = step * std::pow(first / (first - excess), (first - excess) / (step * modulus));
      next = std::max(next, kLeastStep);
      evaluate(next > low && next < high ? next : (low + high) / 2);
      (excess > 0 ? low : high) = step;
      if (high <= kLeastStep) step = 0;
      if (step == 0 || std::abs(excess) <= tolerance || low >= (1 - kTolerance) * high) return true;
    }
    return false;
  }

 private:
  [[gnu::always_inline]] void evaluate(double at) {
    step = at;
    Sloped resistance = flowStress();
    relative = shifted_;
    drift.setZero();
    const double* backStress = state_ + PlasticFlow::kBackStresses;
    for (const auto& [growth, recall] : flow_.backStresses) {
      const double kept = 1 / (1 + recall * step);
      relative -= kept * Vector<6>(backStress);
      drift += recall * kept * kept * Vector<6>(backStress);
      resistance = {resistance.value + growth * kept * step, resistance.slope + growth * kept * kept};
      backStress += 6;
    }
    const bool drifts = !flow_.backStresses.empty();
    if (drifts || step == 0) length = relative.norm();
    excess = kRootThreeHalves * length - stiffness_ * step - resistance.value;
    modulus = stiffness_ + resistance.slope;
    if (drifts && length > 0) modulus -= kRootThreeHalves * relative.dot(drift) / length;
  }

  [[nodiscard, gnu::always_inline]] Sloped flowStress() const {
    const Sloped yield = flow_.hardening.at(state_[PlasticFlow::kAccumulated] + step);
    if (!flow_.overstress || step == 0) return yield;
    const auto [share, drag, rate, exponent] = *flow_.overstress;
    const double factor = std::pow(step / (rate * seconds_), exponent);
    const double viscous = (share * yield.value + drag) * factor;
    return {yield.value + viscous, yield.slope * (1 + share * factor) + exponent * viscous / step};
  }

  const PlasticFlow& flow_;
  const Vector<6>& shifted_;
  double stiffness_, seconds_;
  const double* state_;
};

}  // namespace

Vector<6> PlasticFlow::backStress(const double* state) const {
  Vector<6> sum = (2.0 / 3) * kinematic * Vector<6>(state);
  for (int offset = kBackStresses; offset < stateSize(); offset += 6) sum += Vector<6>(state + offset);
  return sum;
}

std::optional<Sloped> PlasticFlow::radialStep(double shear, double trialStress, double accumulated,
                                              double seconds) const noexcept {
  std::array<double, kBackStresses> state{};
  state[kAccumulated] = accumulated;
  const Vector<6> shifted = trialStress / kRootThreeHalves * Vector<6>::Unit(5);
  Return found(*this, shear, shifted, seconds, state.data());
  return found.solve() ? std::optional(Sloped{found.step, found.modulus}) : std::nullopt;
}

bool PlasticFlow::respond(const Lame& elastic, const Vector<6>& strain, double seconds, const double* committed,
                          double* trial, Vector<6>& stress, Matrix<6>* tangent) const noexcept {
  const Vector<6> plastic(committed);
  const Vector<6> stretch = strain - plastic;
  const Vector<6> shifted = deviator(2 * elastic.mu * stretch - (2.0 / 3) * kinematic * plastic);
  Return found(*this, elastic.mu, shifted, seconds, committed);
  if (!found.solve()) return false;
  if (found.step == 0) {
    stress = isotropicStress(elastic, stretch);
    std::copy_n(committed, stateSize(), trial);
    if (tangent != nullptr) *tangent = isotropicMatrix(elastic);
    return true;
  }

  const double inverseLength = 1 / found.length;
  const Vector<6> direction = inverseLength * found.relative;
  const Vector<6> flow = kRootThreeHalves * found.step * direction;
  stress = isotropicStress(elastic, stretch) - 2 * elastic.mu * flow;
  Vector<6>::Map(trial) = plastic + flow;
  trial[kAccumulated] = committed[kAccumulated] + found.step;
  int offset = kBackStresses;
  for (const auto& [modulus, recall] : backStresses) {
    Vector<6>::Map(trial + offset) =
        (Vector<6>(committed + offset) + 2 * modulus / 3 * flow) / (1 + recall * found.step);
    offset += 6;
  }
  if (tangent == nullptr) return true;

  const double relief = 2 * elastic.mu * kRootThreeHalves;
  const double returned = relief * found.step * inverseLength;
  const double stepRate = relief / found.modulus;
  Vector<6> column = (2 * elastic.mu * returned - relief * stepRate) * direction;
  if (!backStresses.empty()) column -= returned * stepRate * (found.drift - direction.dot(found.drift) * direction);
  tangent->noalias() = column.lazyProduct(direction.transpose());
  addIsotropic(*tangent, softenedInShear(elastic, returned * elastic.mu));
  return true;
}

}  // namespace tomomech
