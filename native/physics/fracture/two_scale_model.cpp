#include "physics/fracture/two_scale_model.h"

#include "core/errors.h"
#include "physics/fracture/principal.h"
#include "solvers/nonlinear/opening.h"

namespace tomomech {
namespace {

constexpr int kMostScaleRounds = 40;
constexpr Boundary kFreeFaces{Boundary::Kind::bonded};

MixedControl allHeld() {
  MixedControl control;
  for (int entry = 0; entry < 6; ++entry) control.hold(Vector<6>::Unit(entry));
  return control;
}

Moduli voigtOf(const Matrix<6>& mandel) {
  Moduli moduli{};
  for (int item = 0; item < 36; ++item)
    moduli[item / 6][item % 6] = mandel(item / 6, item % 6) / (mandelWeight(item / 6) * mandelWeight(item % 6));
  return moduli;
}

Vector<6> centreStrain(const NodalField<float, 3>& field, const Extent& cell, const Spacing& spacing) {
  Matrix<3> gradient = Matrix<3>::Zero();
  for (unsigned corner = 0; corner < 8; ++corner) {
    for (int item = 0; item < 9; ++item) {
      const double value = field.row(cell[2] + corner / 4, item / 3, cell[1] + corner / 2 % 2)[cell[0] + corner % 2];
      gradient(item / 3, item % 3) += ((corner >> item % 3 & 1U) != 0 ? value : -value) / (4 * spacing[item % 3]);
    }
  }
  return toMandel(gradient);
}

}  // namespace

TwoScaleModel::TwoScaleModel(const PlainCells& cells, const std::vector<double>& shares, NodalConditions conditions,
                             const Microstructure& microstructure, const BrittleSettings& settings)
    : BrittleModel(settings),
      cells_(cells),
      conditions_(std::move(conditions)),
      slab_(kFreeFaces.nodesOf(cells.size)),
      displacements_(slab_.size(), slab_.planes()),
      openings_(cells, kFreeFaces),
      lost_(cells.count()) {
  ranks::requireAlone("two scales");
  Window{{0, 0, 0}, cells.size}.forEach([&](const Extent& cell) {
    const double share = shares[cells.materials[offsetOf(cells.size, cell[0], cell[1], cell[2])]];
    if (share == 0) return;
    elements_.push_back({cell, share, Matrix<6>::Zero(), Vector<6>::Zero()});
    grids().push_back(std::make_unique<Grid>(microstructure.cells, microstructure.moduli, Boundary{},
                                             microstructure.makeLaw(), nullptr,
                                             share / static_cast<double>(cells.count())));
  });
  findIntactStiffness(settings.iterationLimit);
  for (Element& element : elements_) element.stiffness = intact_;
  const std::optional<Mounting::Works> works = solvePart();
  if (!works || !(works->own[0] + works->own[1] > 0))
    throw InputError("The elastic solve of the part gave no stress. Keep the regions of its fixtures and loads apart.");
  works_ = *works;
}

void TwoScaleModel::findIntactStiffness(int iterationLimit) {
  Grid& first = *grids()[0];
  for (int entry = 0; entry < 6; ++entry) {
    first.solver.aimAt(allHeld(), {Vector<6>::Unit(entry), Vector<6>::Zero()});
    if (!first.solver.solve(first.damage, {1e-5, 0, iterationLimit}))
      throw InputError("The elastic solve of the microstructure did not converge. Raise maxIterations.");
    intact_.col(entry) = first.solver.reached().stress;
  }
  intact_ = (intact_ + intact_.transpose()).eval() / 2;
}

MeanState TwoScaleModel::toAmplitudes(MeanState state, bool back) const {
  for (int mode = 0; mode < 2; ++mode) {
    const double root = std::sqrt(works_.own[mode]);
    for (Vector<6>* const part : {&state.strain, &state.stress}) (*part)[mode] *= back && root > 0 ? 1 / root : root;
  }
  return state;
}

Checkpoint::Parts TwoScaleModel::ownState() {
  return {bytesOf(elements_.data(), elements_.size()), slabBytesOf(lost_), openings_.state(), bytesOf(&load_)};
}

double TwoScaleModel::aimAt(const StepLoad& load) {
  const MeanState multiples = toAmplitudes(load.target, true);
  const double next = works_.own[1] > 0 ? multiples.stress[1] : multiples.strain[0];
  return std::exchange(load_, next) / next;
}

std::optional<Mounting::Works> TwoScaleModel::solvePart() {
  const double unit = intact_.trace() / 6;
  const auto describe = [&](Index z, LayerWriter& writer) {
    for (const Element& own : elements_) {
      if (own.cell[2] == z) writer.add(own.cell[0], own.cell[1], voigtOf(own.stiffness), own.share / unit);
    }
  };
  MeshSolver solver(meshOf(cells_.size, cells_.spacing, describe), 1);
  solver.hold(conditions_.heldIn(solver));
  std::fill(displacements_.plane(0), displacements_.plane(slab_.planes()), 0.0F);
  Mounting::Works works;
  const auto count = static_cast<double>(cells_.count());
  for (int mode = 0; mode < 2; ++mode) {
    const std::optional<double> work = conditions_.solve(solver, unit, mode == 1);
    if (!work) return std::nullopt;
    works.own[mode] = *work / count;
    if (mode == 0) works.coupling = conditions_.workOn(solver) / count;
    solver.forEachNode([&](const MeshSolver::Node& node) {
      const auto [x, y, z] = node.place;
      for (int axis = 0; axis < 3; ++axis)
        displacements_.row(z, axis, y)[x] +=
            static_cast<float>(load_ * solver.displacements().at(z, node.number, axis));
    });
  }
  for (Element& own : elements_) own.strain = centreStrain(displacements_, own.cell, cells_.relativeSpacing());
  return works;
}

std::optional<double> TwoScaleModel::solveCells(const SecantAccuracy& accuracy, int& iterations) {
  std::vector<std::array<double, 2>> sums(elements_.size());
  bool found = true;
  int taken = 0;
#pragma omp parallel for schedule(dynamic) reduction(&& : found) reduction(max : taken)
  for (std::size_t number = 0; number < elements_.size(); ++number) {
    Element& own = elements_[number];
    Grid& cell = *grids()[number];
    cell.solver.aimAt(allHeld(), {own.strain, Vector<6>::Zero()});
    found = cell.solver.solve(cell.damage, {accuracy.tolerance, 0, accuracy.iterationLimit}) && found;
    taken = std::max(taken, cell.solver.iterations());
    const Vector<6> expected = own.stiffness * own.strain;
    const Vector<6>& stress = cell.solver.reached().stress;
    const double energy = stress.dot(own.strain);
    // The stiffness of a cell without damage is known better than one solve finds it.
    if (!(energy > 0) || std::ranges::max(cell.damage.current()) == 0) {
      sums[number] = {0, own.share * expected.dot(own.strain)};
      continue;
    }
    sums[number] = {own.share * std::abs(energy - expected.dot(own.strain)), own.share * energy};
    own.stiffness += stress * stress.transpose() / energy - expected * expected.transpose() / expected.dot(own.strain);
  }
  iterations += taken;
  std::array<double, 2> total{};
  for (const auto& [gap, energy] : sums) total = {total[0] + gap, total[1] + energy};
  return found ? std::optional(total[0] / total[1]) : std::nullopt;
}

bool TwoScaleModel::solve(const SecantAccuracy& accuracy, int& iterations) {
  std::optional<Mounting::Works> now = solvePart();
  for (int round = 0; now && round < kMostScaleRounds; ++round) {
    const std::optional<double> gap = solveCells(accuracy, iterations);
    if (!gap) return false;
    residual_ = *gap;
    now = solvePart();
    if (!now || residual_ > accuracy.tolerance / 4) continue;
    // The work of the loads and that of the fixtures add up to twice the strain energy.
    const double ofLoads = load_ * (now->own[1] + now->coupling - works_.coupling);
    const double energy = load_ * (now->own[0] + now->own[1]);
    MeanState multiples;
    multiples.strain.head<2>() << load_, works_.own[1] > 0 ? ofLoads / works_.own[1] : 0;
    multiples.stress.head<2>() << (works_.own[0] > 0 ? (energy - ofLoads) / works_.own[0] : 0), load_;
    reached_ = toAmplitudes(multiples);
    return true;
  }
  return false;
}

void TwoScaleModel::keepCrack() {
  for (const Element& own : elements_) {
    const double whole = own.strain.dot(intact_ * own.strain);
    double& lost = lost_[offsetOf(cells_.size, own.cell[0], own.cell[1], own.cell[2])];
    if (whole > 0) lost = std::max(lost, 1 - own.strain.dot(own.stiffness * own.strain) / whole);
  }
  openings_.record(lost_, brokenLevel(), [&](const Extent& node, int axis) {
    return static_cast<float>(loadFactor()) *
           openingOf(displacements_, Vector<6>::Zero(), slab_, cells_.relativeSpacing(), node, axis);
  });
}

void TwoScaleModel::largestStresses(float* stresses) const {
  for (const Element& own : elements_) {
    stresses[offsetOf(cells_.size, own.cell[0], own.cell[1], own.cell[2])] =
        largestPrincipal(loadFactor() * own.stiffness * own.strain);
  }
}

}  // namespace tomomech
