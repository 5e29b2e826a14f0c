#include "models/mean_field/porous_cyclic.h"

#include <algorithm>

#include "core/dense.h"
#include "models/mean_field/porous_tensors.h"

namespace tomomech {
namespace {

/// The paper's fits to finite elements speed up the plastic change of the pores' shape and volume.
constexpr double kShapeFactor = 1.75;
double growthFactor(double porosity) {
  const double fitted = std::clamp(porosity, 0.001, 0.05);
  return (42.8 * fitted - 2.69) * fitted + 1.04;
}

/// Of the yield stress.
constexpr double kSurfaceTolerance = 1e-9;
/// The gap between the rules of fourth and second order that a step may leave, in the stress and in the pores.
constexpr double kStressTolerance = 1e-4, kPoreTolerance = 1e-4;
/// The share of the yield strain over which slopes are taken. A power law has none at its start.
constexpr double kProbe = 1e-6;

}  // namespace

PorousCyclic::PorousCyclic(const Lame& elastic, PlasticFlow flow, double porosity, const Ellipsoid& pore)
    : elastic_(elastic), flow_(std::move(flow)), growthFactor_(growthFactor(porosity)) {
  flow_.backStresses.push_back({flow_.kinematic, 0});
  committed_ = State::Zero(kBackStresses + 6 * std::ssize(flow_.backStresses));
  committed_[kPorosity] = porosity;
  committed_.segment<6>(kShape) = toMandel(pore.axes * pore.radii.cwiseAbs2().asDiagonal() * pore.axes.transpose());
}

Vector<6> PorousCyclic::backStress(const State& state) {
  Vector<6> sum = Vector<6>::Zero();
  for (Eigen::Index offset = kBackStresses; offset < state.size(); offset += 6) sum += state.segment<6>(offset);
  return sum;
}

/// The equivalent stress less the yield stress, over the first yield stress.
double PorousCyclic::excess(const State& state) const {
  const PorousTensors tensors(state[kPorosity], state.segment<6>(kShape));
  return (tensors.equivalent(state.segment<6>(kStress) - backStress(state)) -
          flow_.hardening.at(std::max(0.0, state[kAccumulated])).value) /
         flow_.hardening.yieldStress;
}

/// What a unit of the plastic multiplier does to all but the mean strain and stress.
PorousCyclic::State PorousCyclic::internalFlow(const State& state, const PorousTensors& tensors,
                                               const Vector<6>& direction) const {
  const double solid = 1 - state[kPorosity];
  const Vector<6> poreStrain = tensors.plasticPoreStrain(direction);
  State flow = State::Zero(state.size());
  flow[kAccumulated] = 1 / solid;
  flow[kPorosity] = growthFactor_ * solid * direction.head<3>().sum();
  flow.segment<6>(kShape) = tensors.shapeRate(kShapeFactor * poreStrain);
  flow.segment<6>(kSolidStrain) = (direction - state[kPorosity] * poreStrain) / solid;
  const Vector<6> growth = tensors.rotation() * (tensors.kinematic() * (tensors.rotation().transpose() * direction));
  for (Eigen::Index offset = kBackStresses; const auto& [modulus, recall] : flow_.backStresses) {
    flow.segment<6>(offset) = modulus * growth - recall / solid * state.segment<6>(offset);
    offset += 6;
  }
  return flow;
}

/// For a `change` of the load. While it `flows`, the excess falls by `relief`. Not finite beyond the limit load.
PorousCyclic::State PorousCyclic::rate(const State& state, const MeanState& change, bool flows, double relief) const {
  const double porosity = state[kPorosity];
  const PorousTensors tensors(porosity, state.segment<6>(kShape));
  const Matrix<6> stiffness = tensors.rotation() * tensors.stiffness(elastic_) * tensors.rotation().transpose();
  Vector<6> stretching = Vector<6>::Ones();
  stretching.head<3>() = (1 + state.segment<3>(kStrain).array()).inverse();
  const Matrix<6> tangent = stiffness * stretching.asDiagonal();
  const Matrix<6> compliance = control_.compliance(tangent);

  State rates = State::Zero(state.size());
  const Vector<6> strain = change.strain + compliance * (change.stress - tangent * change.strain);
  rates.segment<6>(kStrain) = strain;
  rates.segment<6>(kStress) = tangent * strain;
  if (flows) {
    const Vector<6> direction = tensors.flowDirection(state.segment<6>(kStress) - backStress(state));
    State flow = internalFlow(state, tensors, direction);
    const Vector<6> freed = compliance * (stiffness * direction);
    flow.segment<6>(kStrain) = freed;
    flow.segment<6>(kStress) = tangent * freed - stiffness * direction;
    const double probe = kProbe * flow_.hardening.yieldStress / elastic_.mu;
    const double modulus = (excess(state) - excess(state + probe * flow)) / probe;
    const double drive = direction.dot(rates.segment<6>(kStress)) / flow_.hardening.yieldStress + relief;
    rates += (modulus > 0 ? drive / modulus : NAN) * flow;
  }
  const double swelling = rates.segment<3>(kStress).sum() / (9 * elastic_.lambda + 6 * elastic_.mu);
  Vector<6> solidStrain = deviator(rates.segment<6>(kStress)) / (2 * elastic_.mu);
  solidStrain.head<3>().array() += swelling;
  rates.segment<6>(kSolidStrain) += solidStrain / (1 - porosity);
  if (flows) return rates;
  const Vector<6> mean = stretching.cwiseProduct(strain);
  const Vector<6> poreStrain = (mean - solidStrain) / porosity;
  rates[kPorosity] = porosity * (poreStrain - mean).head<3>().sum();
  rates.segment<6>(kShape) = tensors.shapeRate(poreStrain);
  return rates;
}

PorousCyclic::State PorousCyclic::integrate(const State& start, const MeanState& change, double share, bool flows) {
  const State first = share * rate(start, change, flows);
  const State second = share * rate(start + first / 2, change, flows);
  const State third = share * rate(start + second / 2, change, flows);
  const State fourth = share * rate(start + third, change, flows);
  const State step = (first + 2 * (second + third) + fourth) / 6;
  const State gap = step - second;
  const double stress = gap.segment<6>(kStress).norm() + backStress(gap).norm();
  const double pores =
      std::abs(gap[kPorosity] / start[kPorosity]) + gap.segment<6>(kShape).norm() / start.segment<6>(kShape).norm();
  error_ = stress / (kStressTolerance * flow_.hardening.yieldStress) + pores / kPoreTolerance;
  // A step beyond the rule's stability makes rounding errors grow, which shows long before they reach the tolerance.
  const double swing = (third - second).segment<6>(kStress).norm();
  if (swing > (second - first).segment<6>(kStress).norm() + kProbe * flow_.hardening.yieldStress) error_ = INFINITY;
  return start + step;
}

/// The share of the step that is elastic, at whose end it leaves `trial_`.
double PorousCyclic::findYield(const MeanState& change) {
  double lowExcess = excess(committed_);
  if (lowExcess > -10 * kSurfaceTolerance) {
    const State heading = rate(committed_, change, false);
    const double probe = kProbe * flow_.hardening.yieldStress / heading.segment<6>(kStress).norm();
    trial_ = committed_;
    if (std::isfinite(probe) && excess(committed_ + probe * heading) > lowExcess) return 0;
  }
  trial_ = integrate(committed_, change, 1, false);
  double highExcess = excess(trial_);
  if (highExcess <= 10 * kSurfaceTolerance) return 1;
  double low = 0;
  double high = 1;
  double share = 1;
  for (int iteration = 0; iteration < 50; ++iteration) {
    // A step that unloads from the surface has a root at its start too, which the secant would find.
    const bool inside = lowExcess < -1e3 * kSurfaceTolerance || low > 0;
    share = std::lerp(low, high, inside && std::isfinite(highExcess) ? lowExcess / (lowExcess - highExcess) : 0.5);
    trial_ = integrate(committed_, change, share, false);
    const double found = excess(trial_);
    if (std::abs(found) < 1e3 * kSurfaceTolerance) break;
    (found < 0 ? low : high) = share;
    (found < 0 ? lowExcess : highExcess) = found;
  }
  return share;
}

bool PorousCyclic::returnToSurface() {
  for (int iteration = 0; iteration < 30 && trial_.allFinite(); ++iteration) {
    const double drift = excess(trial_);
    if (std::abs(drift) <= kSurfaceTolerance) return true;
    const State step = rate(trial_, {}, true, drift);
    trial_ +=
        (step[kAccumulated] < -trial_[kAccumulated] / 2 ? -trial_[kAccumulated] / (2 * step[kAccumulated]) : 1) * step;
  }
  return false;
}

std::optional<MeanState> PorousCyclic::solve(const StepLoad& load) {
  control_ = load.control;
  const MeanState change{control_.heldPart(load.target.strain - committed_.segment<6>(kStrain)),
                         control_.freePart(load.target.stress - committed_.segment<6>(kStress))};
  error_ = 0;
  const double elastic = findYield(change);
  if (elastic < 1 && error_ <= 1) {
    trial_ = integrate(State(trial_), change, 1 - elastic, true);
    if (error_ <= 1 && !returnToSurface()) return std::nullopt;
  }
  if (!trial_.allFinite() || error_ > 1 || trial_[kPorosity] <= 0 || trial_[kPorosity] >= 1) return std::nullopt;
  return MeanState{trial_.segment<6>(kStrain), trial_.segment<6>(kStress)};
}

std::vector<PhaseMean> PorousCyclic::phases() const {
  const double accumulated = committed_[kAccumulated];
  return {{{committed_.segment<6>(kSolidStrain), committed_.segment<6>(kStress) / (1 - porosity())},
           accumulated,
           accumulated > 0 ? 1.0 : 0.0,
           backStress(committed_) / (1 - porosity())}};
}

Ellipsoid PorousCyclic::pore() const {
  const Eigenpairs principal = eigenpairsOf(fromMandel(committed_.segment<6>(kShape)));
  return {principal.vectors, principal.values.cwiseSqrt()};
}

}  // namespace tomomech
