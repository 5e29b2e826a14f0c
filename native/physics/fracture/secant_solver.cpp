#include "physics/fracture/secant_solver.h"

#include "core/window.h"
#include "discretisation/elements/stiffness_operator.h"
#include "physics/fracture/principal.h"

namespace tomomech {
namespace {

enum Modulus : std::uint8_t { kMeanLambda, kLambda, kMu, kIntactLambda, kIntactMu, kModuli };

/// What a broken cell keeps of its stiffness.
constexpr float kRemnant = 1e-6F;
/// Each round settles anew which cracks are closed.
constexpr int kRounds = 4;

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
                           const DamageLaw::Traits& traits)
    : cells_(cells),
      traits_(traits),
      reference_(meanOf(cells, moduli)),
      grid_{cells.relativeSpacing(), boundary, traits.hourglass},
      slab_(boundary.nodesOf(cells.wholeSize())),
      moduli_(slab_.partOf(slab_.size()), kModuli),
      preconditioner_(slab_, grid_, reference_),
      solution_(slab_.size(), slab_.planes(), true),
      imbalance_(slab_.size(), slab_.planes(), true),
      direction_(slab_.size(), slab_.planes(), true),
      work_(slab_.size(), slab_.planes(), true),
      energy_(cells.count()) {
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
  return {slabBytesOf(solution_.values()), bytesOf(&solution_.mean), bytesOf(&target_)};
}

double SecantSolver::aimAt(const MixedControl& control, const MeanState& target) {
  control_ = control;
  compliance_ = control.compliance(isotropicMatrix({reference_.lambda / reference_.mu, 1}));
  const MeanState next{control.heldPart(target.strain), control.freePart(target.stress)};
  const auto product = [&](const MeanState& one, const MeanState& other) {
    return one.strain.dot(other.strain) + one.stress.dot(other.stress) / (reference_.mu * reference_.mu) + 1e-300;
  };
  const double shared = product(next, target_);
  const double share = shared / product(next, next);
  solution_.combine(shared / product(target_, target_), 0, solution_);
  solution_.mean = next.strain + control.freePart(solution_.mean);
  target_ = next;
  return share;
}

/// At the centres of a pack of cells, as tensor components.
std::array<Floats, 6> SecantSolver::strainAt(const Extent& cell) const {
  std::array<Floats, 6> strain{};
  for (int entry = 0; entry < 6; ++entry)
    strain[entry] += static_cast<float>(solution_.mean[entry] / mandelWeight(entry));
  const Index y = nextAround(cell[1], slab_.size()[1]);
  const Index z = slab_.above(cell[2]);
#pragma GCC unroll 3
  for (int component = 0; component < 3; ++component) {
    std::array<Floats, 3> slopes{};
#pragma GCC unroll 4
    for (int edge = 0; edge < 4; ++edge) {
      const float* const row =
          solution_.field.row(edge < 2 ? cell[2] : z, component, edge % 2 == 0 ? cell[1] : y) + cell[0];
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

void SecantSolver::degrade(const std::vector<double>& damage) {
  const auto unit = static_cast<float>(reference_.mu);
  // The solution does not change after the last of these calls in a solve, so the halo serves its readers too.
  if (slab_.isShared()) slab_.fetchHalo(solution_.field);
  sumOverPacks<1>(cells_.size, [&](const Extent& cell, auto& /*sums*/) {
    Floats kept{};
    const double* const first = damage.data() + offsetOf(cells_.size, cell[0], cell[1], cell[2]);
    const Index count = std::min<Index>(kLanes<float>, cells_.size[0] - cell[0]);
    for (Index lane = 0; lane < count; ++lane) kept[lane] = static_cast<float>(1 - first[lane]);
    if (traits_.squared) kept *= kept;
    kept = kept > kRemnant ? kept : Floats{} + kRemnant;
    const Floats lambda = loadPack(moduli_.at(cell, kIntactLambda));
    const Floats mu = loadPack(moduli_.at(cell, kIntactMu));
    const auto strain = strainAt(cell);
    const Floats regained = traits_.tensionOnly ? (1 - kept) * (lambda + mu * (2.0F / 3)) : Floats{};
    storePack(moduli_.at(cell, kMeanLambda),
              kept * lambda + (strain[0] + strain[1] + strain[2] < 0 ? regained : Floats{}));
    storePack(moduli_.at(cell, kLambda), kept * lambda);
    storePack(moduli_.at(cell, kMu), kept * mu);
    storeCells(cells_.size, cell, unit * drivingEnergy(stressOf(strain, lambda, mu), lambda, mu, traits_.tensionOnly),
               energy_.data());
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
  Extent next = node;
  next[axis] = axis == 2 ? slab_.above(node[2]) : nextAround(node[axis], slab_.size()[axis]);
  Vector<3> jump = grid_.spacing[axis] * fromMandel(solution_.mean).col(axis);
  for (int component = 0; component < 3; ++component)
    jump[component] += solution_.field.row(next[2], component, next[1])[next[0]] -
                       solution_.field.row(node[2], component, node[1])[node[0]];
  return static_cast<float>(jump.norm());
}

double SecantSolver::apply(Unknowns<float>& values, Unknowns<float>& forces) {
  Voigt strain{};
  for (int entry = 0; entry < 6; ++entry) strain[entry] = values.mean[entry] * mandelWeight(entry);
  const ForceSums sums = stiffness_->apply(values.field, strain, forces.field);
  const double count = wholeCount(cells_);
  for (int entry = 0; entry < 6; ++entry) forces.mean[entry] = sums.stress[entry] * mandelWeight(entry) / count;
  return sums.work / count + forces.mean.dot(values.mean);
}

double SecantSolver::precondition(const Unknowns<float>& forces, Unknowns<float>& correction) {
  const double product = preconditioner_.precondition(forces.field, correction.field);
  correction.mean = compliance_ * forces.mean;
  return product / wholeCount(cells_) + correction.mean.dot(forces.mean);
}

bool SecantSolver::iterate(double product, double enough, int iterationLimit) {
  const auto goesOn = [&](double current) {
    const bool isWanted = current > enough && iterations_ < iterationLimit;
    iterations_ += static_cast<int>(isWanted);
    return isWanted;
  };
  return conjugateGradient<Unknowns<float>>(*this, *this, {solution_, imbalance_, direction_, work_}, product,
                                            {goesOn}) <= enough;
}

bool SecantSolver::solve(const std::vector<double>& damage, double tolerance, int iterationLimit) {
  iterations_ = 0;
  const Vector<6> wanted = target_.stress / reference_.mu;
  // What single precision leaves of forces that cancel.
  const double noise = 1e-14 * static_cast<double>(std::ranges::max(cells_.wholeSize())) * target_.strain.squaredNorm();
  for (int round = 0;; ++round) {
    degrade(damage);
    const double energy = apply(solution_, imbalance_);
    // The energy has the square of the solution's error, so the stress along the load is taken from it.
    Vector<6> stress = control_.heldPart(imbalance_.mean) + wanted;
    stress += target_.strain * (energy - stress.dot(solution_.mean)) / std::max(target_.strain.squaredNorm(), 1e-300);
    reached_ = {solution_.mean,
                reference_.mu * (wanted.isZero(0) ? stress : control_.heldPart(imbalance_.mean) + wanted)};
    imbalance_.mean -= wanted;
    const double product = precondition(imbalance_, work_);
    const double scale = std::max(energy, wanted.dot(compliance_ * wanted));
    const double enough = std::max(tolerance * tolerance * scale, noise);
    residual_ = scale > 0 ? std::sqrt(std::abs(product) / scale) : 0;
    if (product <= (round == 0 ? 1 : 4) * enough || round == kRounds) return std::isfinite(product);
    if (!iterate(product, enough, iterationLimit)) return false;
  }
}

}  // namespace tomomech
