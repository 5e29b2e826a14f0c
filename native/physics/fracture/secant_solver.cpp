#include "physics/fracture/secant_solver.h"

#include "core/window.h"
#include "discretisation/elements/stiffness_operator.h"
#include "physics/fracture/principal.h"
#include "solvers/nonlinear/opening.h"
#include "solvers/preconditioners/jacobi_term.h"

namespace tomomech {
namespace {

enum Modulus : std::uint8_t { kMeanLambda, kLambda, kMu, kIntactLambda, kIntactMu, kModuli };

/// What a broken cell keeps of its stiffness.
constexpr float kRemnant = 1e-6F;
/// Each round settles anew which cracks are closed.
constexpr int kRounds = 4;
/// A multigrid that was built before a ligament broke can stall. It is then built anew.
constexpr int kCyclesToRestart = 30;
/// The preconditioner knows one modulus a cell, and counts this share of a closed crack's bulk modulus as shear.
constexpr float kClosedShear = 0.6F;

/// Only the constant strain of an element meets the bulk modulus of a closed crack. In the higher modes it would lock.
struct DamagedLaw {
  Floats meanLambda, lambda, mu;

  template <unsigned Active>
  [[nodiscard, gnu::always_inline]] Strain<Floats, 3> stress(const Strain<Floats, 3>& strain) const {
    return IsotropicLaw<Floats, 3>{Active == 63 ? meanLambda : lambda, mu}.stress<Active>(strain);
  }
};

/// The counterpart of CellLaws for moduli that differ from cell to cell.
class DamagedLaws {
 public:
  enum class Kind : std::uint8_t { empty, isotropic, anisotropic };

  DamagedLaws(const RowField& moduli, const Extent& size)
      : moduli_(moduli), packs_(divideUp(size[0] + 1, kLanes<float>)) {
    for (Index pack = 0; pack < packs_ * size[1] * size[2]; ++pack) {
      const Floats shear = loadPack(moduli.at({pack % packs_ * kLanes<float>, pack / packs_, 0}, kIntactMu));
      solid_.push_back(static_cast<std::uint8_t>(sumOfLanes<float>(shear) > 0));
    }
  }

  [[nodiscard]] Index packsInRow() const { return packs_; }
  [[nodiscard]] Kind kind(Index row, Index pack) const {
    return solid_[row * packs_ + pack] != 0 ? Kind::isotropic : Kind::empty;
  }
  [[nodiscard, gnu::always_inline]] DamagedLaw isotropic(Index row, Index x, Kind /*kind*/) const {
    return anisotropic(row, x);
  }
  [[nodiscard, gnu::always_inline]] DamagedLaw anisotropic(Index row, Index x) const {
    const auto load = [&](int modulus) { return loadPack(moduli_.at({x, row, 0}, modulus)); };
    return {load(kMeanLambda), load(kLambda), load(kMu)};
  }

 private:
  const RowField& moduli_;
  Index packs_;
  std::vector<std::uint8_t> solid_;
};

double wholeCount(const PlainCells& cells) { return static_cast<double>(pointCount(cells.wholeSize())); }

Lame meanOf(const PlainCells& cells, const std::vector<Lame>& moduli) {
  Lame mean{0, 0};
  for (const int material : cells.materials) {
    mean.lambda += moduli[material].lambda;
    mean.mu += moduli[material].mu;
  }
  return {ranks::sum(mean.lambda) / wholeCount(cells), ranks::sum(mean.mu) / wholeCount(cells)};
}

std::array<Floats, 6> stressOf(std::array<Floats, 6> strain, const Floats& lambda, const Floats& mu) {
  const Floats pressure = lambda * (strain[0] + strain[1] + strain[2]);
  for (Floats& entry : strain) entry *= 2 * mu;
  for (int axis = 0; axis < 3; ++axis) strain[axis] += pressure;
  return strain;
}

/// The complementary energy, or that of the tensile principal stresses alone. The latter is all of it in tension, and
/// nothing in any pure compression, whatever Poisson's ratio.
Floats drivingEnergy(const std::array<Floats, 6>& stress, const Floats& lambda, const Floats& mu, bool tensionOnly) {
  Floats trace = stress[0] + stress[1] + stress[2];
  Floats squares{};
  if (tensionOnly) {
    trace = positivePart(trace);
    for (const Floats& value : principalValues(stress)) squares += positivePart(value) * positivePart(value);
  } else {
    for (int axis = 0; axis < 3; ++axis)
      squares += stress[axis] * stress[axis] + 2 * stress[axis + 3] * stress[axis + 3];
  }
  return mu > 0 ? positivePart(squares - lambda / (3 * lambda + 2 * mu) * trace * trace) / (4 * mu) : Floats{};
}

void storeCells(const Extent& size, const Extent& cell, const Floats& pack, float* values) {
  std::memcpy(values + offsetOf(size, cell[0], cell[1], cell[2]), &pack,
              sizeof(float) * std::min<Index>(kLanes<float>, size[0] - cell[0]));
}

}  // namespace

SecantSolver::SecantSolver(const PlainCells& cells, const std::vector<Lame>& moduli, const Boundary& boundary,
                           const DamageLaw::Traits& traits, Mounting* mounting)
    : cells_(cells),
      traits_(traits),
      reference_(meanOf(cells, moduli)),
      grid_{cells.relativeSpacing(), boundary, traits.hourglass},
      slab_(boundary.nodesOf(cells.wholeSize())),
      moduli_(slab_.partOf(slab_.size()), kModuli),
      mounting_(mounting),
      isPart_(mounting != nullptr && mounting->isPart()),
      preconditioner_(slab_, grid_, reference_),
      jacobi_(slab_),
      solution_(slab_.size(), slab_.planes(), true),
      earlier_(slab_.size(), slab_.planes(), true),
      imbalance_(slab_.size(), slab_.planes(), true),
      direction_(slab_.size(), slab_.planes(), true),
      work_(slab_.size(), slab_.planes(), true),
      energy_(cells.count()),
      shears_(cells.count()),
      worn_(cells.size) {
  if (isPart_) remnants_ = mounting->remnants();
  if (isPart_) displacements_ = &whole_.emplace(slab_.size(), slab_.planes(), true);
  forEachInParallel(cells.size, [&](const Extent& cell, Index offset) {
    const auto [lambda, mu] = moduli[cells.materials[offset]];
    *moduli_.at(cell, kIntactLambda) = static_cast<float>(lambda / reference_.mu);
    *moduli_.at(cell, kIntactMu) = static_cast<float>(mu / reference_.mu);
  });
  // A growing crack amplifies rounding, which must therefore not depend on the number of threads or ranks.
  stiffness_ = std::make_unique<StiffnessOperator<float, 3, DamagedLaws>>(
      slab_, DamagedLaws(moduli_, slab_.partOf(slab_.size())), grid_, /*sumsApart=*/true);
  preconditioner_.prepareFor(boundary.axis);
}

Checkpoint::Parts SecantSolver::state() {
  return {slabBytesOf(solution_.values()), bytesOf(&solution_.mean), slabBytesOf(earlier_.values()),
          bytesOf(&earlier_.mean), bytesOf(&target_)};
}

double SecantSolver::aimAt(const MixedControl& control, const MeanState& target) {
  control_ = control;
  compliance_ =
      control.compliance(isotropicMatrix(isPart_ ? Lame{0, 0.5} : Lame{reference_.lambda / reference_.mu, 1}));
  const MeanState next{control.heldPart(target.strain), control.freePart(target.stress)};
  if (next.strain == target_.strain && next.stress == target_.stress) return 1;
  const auto product = [&](const MeanState& one, const MeanState& other) {
    return one.strain.dot(other.strain) + one.stress.dot(other.stress) / (reference_.mu * reference_.mu) + 1e-300;
  };
  const double shared = product(next, target_);
  const double share = shared / product(next, next);
  solution_.combine(shared / product(target_, target_), 0, solution_);
  solution_.mean = next.strain + control.freePart(solution_.mean);
  earlier_.combine(0, 1, solution_);
  target_ = next;
  return share;
}

void SecantSolver::predict(double onward) { solution_.extrapolate(onward, earlier_); }

void SecantSolver::showSolution() {
  if (slab_.isShared()) slab_.fetchHalo(solution_.field);
  if (isPart_) mounting_->expand(solution_, whole_->field);
}

/// At the centres of a pack of cells, as tensor components.
std::array<Floats, 6> SecantSolver::strainAt(const Extent& cell) const {
  std::array<Floats, 6> strain{};
  for (int entry = 0; entry < 6; ++entry)
    strain[entry] += static_cast<float>(displacements_->mean[entry] / mandelWeight(entry));
  const Index y = nextAround(cell[1], slab_.size()[1]);
  const Index z = slab_.above(cell[2]);
#pragma GCC unroll 3
  for (int component = 0; component < 3; ++component) {
    std::array<Floats, 3> slopes{};
#pragma GCC unroll 4
    for (int edge = 0; edge < 4; ++edge) {
      const float* const row =
          displacements_->field.row(edge < 2 ? cell[2] : z, component, edge % 2 == 0 ? cell[1] : y) + cell[0];
      const Floats sum = loadPack(row + 1) + loadPack(row);
      slopes[0] += loadPack(row + 1) - loadPack(row);
      slopes[1] += edge % 2 == 0 ? -sum : sum;
      slopes[2] += edge < 2 ? -sum : sum;
    }
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis)
      strain[strainIndex(3, component, axis)] +=
          static_cast<float>((axis == component ? 0.25 : 0.125) / grid_.spacing[axis]) * slopes[axis];
  }
  return strain;
}

bool SecantSolver::degrade(const DamageField& damage) {
  const Extent& size = cells_.size;
  const auto degradePack = [&](const Extent& cell, Index offset, Index count, bool& isWorn) {
    Floats kept = Floats{} + 1;
    for (Index lane = 0; lane < count; ++lane) kept[lane] = static_cast<float>(1 - damage.current()[offset + lane]);
    isWorn = isWorn || sumOfLanes<float>(1 - kept) > 0;
    if (traits_.squared) kept *= kept;
    Floats least{};
    if (!remnants_.empty()) std::memcpy(&least, remnants_.data() + offset, sizeof(float) * count);
    least = least > kRemnant ? least : Floats{} + kRemnant;
    kept = kept > least ? kept : least;
    const Floats lambda = loadPack(moduli_.at(cell, kIntactLambda));
    const Floats mu = loadPack(moduli_.at(cell, kIntactMu));
    const auto strain = strainAt(cell);
    const Floats regained = traits_.tensionOnly ? (1 - kept) * (lambda + mu * (2.0F / 3)) : Floats{};
    const Floats meanLambda = kept * lambda + (strain[0] + strain[1] + strain[2] < 0 ? regained : Floats{});
    const Floats change = meanLambda - loadPack(moduli_.at(cell, kMeanLambda));
    storePack(moduli_.at(cell, kMeanLambda), meanLambda);
    storePack(moduli_.at(cell, kLambda), kept * lambda);
    storePack(moduli_.at(cell, kMu), kept * mu);
    storeCells(size, cell, kept * mu + kClosedShear * (meanLambda - kept * lambda), shears_.data());
    return sumOfLanes<float>(change * change);
  };
  const double change = worn_.largest<true>([&](Index stretch, Index first, Index end) {
    if (worn_[stretch] == 0 && !damage.active().holds(stretch)) return 0.0;
    bool isWorn = false;
    double squares = 0;
    for (Index offset = first; offset < end; offset += kLanes<float>) {
      const Extent cell = {offset % size[0], offset / size[0] % size[1], offset / (size[0] * size[1])};
      squares += degradePack(cell, offset, std::min<Index>(kLanes<float>, end - offset), isWorn);
    }
    worn_[stretch] = static_cast<std::uint8_t>(isWorn);
    return squares;
  });
  return ranks::any(change > 0);
}

void SecantSolver::refreshPreconditioner() {
  if (mounting_ != nullptr) {
    return mounting_->restiffen([&](Index cell) {
      const double shear = reference_.mu * shears_[cell];
      return Lame{shear * reference_.lambda / reference_.mu, shear};
    });
  }
  writeJacobiTerm(
      slab_, cells_.size, grid_.boundary.isPeriodic(), nodeStiffness(grid_, 3, reference_),
      [&](Index cell) { return shears_[cell]; }, jacobi_);
}

void SecantSolver::findEnergy() {
  const auto unit = static_cast<float>(reference_.mu);
  sumOverPacks<1>(cells_.size, [&](const Extent& cell, auto& /*sums*/) {
    const Floats lambda = loadPack(moduli_.at(cell, kIntactLambda));
    const Floats mu = loadPack(moduli_.at(cell, kIntactMu));
    const auto stress = stressOf(strainAt(cell), lambda, mu);
    storeCells(cells_.size, cell, unit * drivingEnergy(stress, lambda, mu, traits_.tensionOnly), energy_.data());
  });
}

void SecantSolver::largestStresses(float* stresses) const {
  sumOverPacks<1>(cells_.size, [&](const Extent& cell, auto& /*sums*/) {
    const auto stress =
        stressOf(strainAt(cell), loadPack(moduli_.at(cell, kMeanLambda)), loadPack(moduli_.at(cell, kMu)));
    storeCells(cells_.size, cell, static_cast<float>(reference_.mu) * principalValues(stress)[0], stresses);
  });
}

float SecantSolver::opening(const Extent& node, int axis) const {
  return openingOf(displacements_->field, displacements_->mean, slab_, grid_.spacing, node, axis);
}

double SecantSolver::apply(Unknowns<float>& values, Unknowns<float>& forces) {
  const double count = wholeCount(cells_);
  if (isPart_) {
    mounting_->expand(values, whole_->field);
    const double work = stiffness_->apply(whole_->field, {}, forces.field).work;
    forces.mean = mounting_->conjugate(forces.field);
    return work / count;
  }
  Voigt strain{};
  for (int entry = 0; entry < 6; ++entry) strain[entry] = values.mean[entry] * mandelWeight(entry);
  const ForceSums sums = stiffness_->apply(values.field, strain, forces.field);
  for (int entry = 0; entry < 6; ++entry) forces.mean[entry] = sums.stress[entry] * mandelWeight(entry) / count;
  return sums.work / count + forces.mean.dot(values.mean);
}

double SecantSolver::precondition(const Unknowns<float>& forces, Unknowns<float>& correction) {
  double product = 0;
  if (mounting_ != nullptr) {
    product = mounting_->precondition(forces.field, reference_.mu, correction.field);
  } else {
    product = preconditioner_.precondition(forces.field, correction.field);
    product += addJacobiTerm(slab_, jacobi_, forces.field, correction.field);
  }
  correction.mean = compliance_ * forces.mean;
  lastProduct_ = product_;
  return product_ = product / wholeCount(cells_) + correction.mean.dot(forces.mean);
}

bool SecantSolver::iterate(double enough, int iterationLimit, double& energy) {
  const Vector<6> before = solution_.mean;
  CgControl control{[&](double current) {
    const bool isWanted = current > enough && iterations_ < iterationLimit;
    iterations_ += static_cast<int>(isWanted);
    return isWanted;
  }};
  control.lengthOf = [&](double current, double curvature) {
    energy -= current * current / curvature;
    return std::optional(current / curvature);
  };
  if (mounting_ != nullptr)
    control.retainedOf = [&] {
      return std::max(0.0, product_ - mounting_->overlap() / wholeCount(cells_)) / lastProduct_;
    };
  conjugateGradient<Unknowns<float>>(*this, *this, {solution_, imbalance_, direction_, work_}, product_, control);
  energy += 2 * target_.stress.dot(solution_.mean - before) / reference_.mu;
  return product_ <= enough;
}

double SecantSolver::measure(double energy) {
  const Vector<6> wanted = target_.stress / reference_.mu;
  // The energy has the square of the solution's error, so the stress along the load is taken from it.
  Vector<6> stress = control_.heldPart(imbalance_.mean) + wanted;
  if (wanted.isZero(0))
    stress += target_.strain * (energy - stress.dot(solution_.mean)) / std::max(target_.strain.squaredNorm(), 1e-300);
  reached_ = {solution_.mean, reference_.mu * stress};
  const double scale = std::max(energy, wanted.dot(compliance_ * wanted));
  residual_ = scale > 0 ? std::sqrt(std::abs(product_) / scale) : 0;
  return scale;
}

bool SecantSolver::solve(const DamageField& damage, const SecantAccuracy& accuracy) {
  iterations_ = 0;
  // What single precision leaves of forces that cancel.
  const double noise = 1e-14 * static_cast<double>(std::ranges::max(cells_.wholeSize())) * target_.strain.squaredNorm();
  showSolution();
  bool isStalled = false;
  for (int round = 0; degrade(damage) || round == 0 || isStalled;) {
    refreshPreconditioner();
    double energy = apply(solution_, imbalance_);
    imbalance_.mean -= target_.stress / reference_.mu;
    const double product = precondition(imbalance_, work_);
    const double tight = std::max(accuracy.tolerance * accuracy.tolerance * measure(energy), noise);
    if (!std::isfinite(product)) return false;
    if (product <= (round == 0 ? 1 : 4) * tight || round == kRounds) break;
    const double enough = std::max(tight, accuracy.reduction * accuracy.reduction * product);
    const int limit = mounting_ != nullptr ? std::min(accuracy.iterationLimit, iterations_ + kCyclesToRestart)
                                           : accuracy.iterationLimit;
    const bool found = iterate(enough, limit, energy);
    measure(energy);
    showSolution();
    if (!found && iterations_ >= accuracy.iterationLimit) return false;
    if (found && accuracy.reduction > 0) break;
    isStalled = !found;
    round += static_cast<int>(found);
  }
  findEnergy();
  return true;
}

}  // namespace tomomech
