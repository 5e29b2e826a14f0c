#include "solvers/linear/homogenise.h"

#include <chrono>
#include <numeric>

#include "discretisation/elements/flux_operator.h"
#include "discretisation/elements/stiffness_operator.h"
#include "solvers/linear/fused_cg.h"
#include "solvers/linear/nodal_iteration.h"
#include "solvers/linear/reference.h"
#include "solvers/linear/stored_fields.h"
#include "solvers/linear/strain_solver.h"
#include "solvers/linear/symmetry.h"
#include "solvers/preconditioners/jacobi_term.h"

namespace tomomech {
namespace {

/// Adds the nodal forces and the stresses of a temperature change, over `unit`. Returns the size of their energy.
template <class Real>
double addThermalLoad(const CellModel& model, const Slab& slab, const Spacing& spacing, double unit,
                      NodalField<Real, 3>& forces, ForceSums& sums) {
  double energy = 0;
  Voigt total{};
  std::fill_n(forces.plane(slab.planes()), forces.planeLength(), Real{0});
  Window{{0, 0, 0}, slab.partOf(model.size)}.forEach([&](const Extent& cell) {
    Voigt stress = model.thermalStress[model.laws[offsetOf(model.size, cell[0], cell[1], cell[2])]];
    for (int entry = 0; entry < 6; ++entry) {
      stress[entry] /= unit;
      total[entry] += stress[entry];
      energy += stress[entry] * stress[entry];
    }
    for (int corner = 0; corner < 8; ++corner) {
      const auto node = [&](int axis) {
        return (corner >> axis & 1) != 0 ? nextAround(cell[axis], model.size[axis]) : cell[axis];
      };
      for (int component = 0; component < 3; ++component) {
        double force = 0;
        for (int axis = 0; axis < 3; ++axis)
          force += ((corner >> axis & 1) != 0 ? 0.25 : -0.25) / spacing[axis] * stress[strainIndex(3, component, axis)];
        forces.row(cell[2] + corner / 4, component, node(1))[node(0)] += static_cast<Real>(force);
      }
    }
  });
  slab.returnHalo(forces);
  std::ranges::transform(sums.stress, slab.sum(total), sums.stress.begin(), std::plus<>());
  return slab.sum(energy);
}

/// Works in units of the shortest cell edge and of the mean shear modulus.
template <class Real, int Components, class Solver = FusedCg<Real, Components>>
class UnitSolver {
 public:
  using Field = NodalField<Real, Components>;

  UnitSolver(const CellModel& model, const HomogenisationSettings& settings)
      : model_(model),
        settings_(settings),
        reference_(referenceOf(settings.method.reference, Components, model)),
        edge_(*std::min_element(model.spacing.begin(), model.spacing.end())),
        grid_(scaledGrid()),
        slab_(model.size),
        stiffness_(makeOperator()),
        preconditioner_(slab_, grid_, reference_),
        solver_(slab_, *stiffness_, preconditioner_, settings.method) {
    if constexpr (std::is_same_v<Solver, FusedCg<Real, Components>>) {
      const bool mixed = model.treatments[static_cast<int>(Treatment::pure)] < pointCount(model.cells);
      if ((mixed || model.porous) && settings.method.steps == StepRule::conjugate && !grid_.faceFlux)
        solver_.addJacobiTerm(jacobiTerm<Real>(slab_, model, grid_, Components, reference_));
    }
  }

  Homogenisation solve(const LoadObserver& observe) {
    Homogenisation result;
    std::vector<std::pair<int, Volume>> solved;
    for (const UnitLoad& load : settings_.known) solved.emplace_back(load.strain, Volume::open(load.path));
    result.cyclic = isCyclic();
    for (const UnitLoad& load : settings_.loads) {
      if (result.cyclic && load.strain % 3 != 0) {
        result.loads.push_back({result.loads.back().state, 0});
        continue;
      }
      const auto start = std::chrono::steady_clock::now();
      const SolveState state = solveLoad(
          load, [&](const SolveState& now) { observe(result.loads.size(), now, [&] { return read(load.strain); }); });
      result.loads.push_back({state, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()});
      if (state.status != SolveStatus::converged) return result;
      solved.emplace_back(load.strain, save(load.path, slab_, solver_.solution(), edge_));
      for (int other = load.strain + 1; result.cyclic && other < load.strain + 3; ++other)
        solved.emplace_back(other, savePermuted(solved.back().second, settings_.loads[other].path));
      addMutualEnergies(load.strain, solved, result);
    }
    for (auto& [strain, temperatures] : solved) {
      if (grid_.faceFlux) moveToNodes(temperatures, model_, grid_.boundary, strain);
    }
    return result;
  }

 private:
  /// Whether all load cases are wanted, in their order, and a third of them gives the rest.
  [[nodiscard]] bool isCyclic() const {
    const std::vector<UnitLoad>& loads = settings_.loads;
    return std::ssize(loads) == strainCount(Components) && std::ranges::is_sorted(loads, {}, &UnitLoad::strain) &&
           loads.back().strain == strainCount(Components) - 1 && !grid_.boundary.isSpecimen() &&
           slab_.planes() == slab_.size()[2] && hasCyclicSymmetry(model_);
  }

  [[nodiscard]] Discretisation scaledGrid() const {
    Discretisation grid = settings_.grid;
    for (int axis = 0; axis < 3; ++axis) grid.spacing[axis] = model_.spacing[axis] / edge_;
    return grid;
  }

  [[nodiscard]] std::unique_ptr<LinearOperator<Real, Components>> makeOperator() const {
    if constexpr (Components == 1) {
      if (grid_.faceFlux) return std::make_unique<FluxOperator<Real>>(slab_, model_, grid_, reference_.mu);
    }
    using Laws = CellLaws<Real, Components>;
    return std::make_unique<StiffnessOperator<Real, Components, Laws>>(slab_, Laws(model_, slab_, reference_.mu),
                                                                       grid_);
  }

  /// Returns the energy, and leaves the sums in `sums_`.
  double evaluate(int strain, Field& values, Field& forces) {
    Voigt mean{};
    if (strain != kThermalLoad) mean[strain] = 1;
    sums_ = stiffness_->apply(values, mean, forces);
    if constexpr (Components == 3) {
      if (strain == kThermalLoad) return addThermalLoad(model_, slab_, grid_.spacing, reference_.mu, forces, sums_);
    }
    return sums_.work + sums_.stress[strain];
  }

  /// Nodal values are compatible, and their stress obeys the law.
  Readings read(int strain) {
    const auto [energy, product] = solver_.measure();
    const auto cells = static_cast<double>(pointCount(model_.cells));
    const double unit = Components == 3 && strain < 3 ? 2 + reference_.lambda / reference_.mu : 1;
    return {energy * reference_.mu / cells, product / cells / unit};
  }

  SolveState solveLoad(const UnitLoad& load, const SolveObserver& observe) {
    stiffness_->prepareFor(load.strain);
    preconditioner_.prepareFor(load.strain);
    const auto loading = [&](Field& values, Field& forces) { return evaluate(load.strain, values, forces); };
    typename Solver::Guess guess;
    if (!load.start.empty())
      guess = [&](Field& values) { interpolate(Volume::open(load.start), slab_, grid_, 1 / edge_, values); };
    const SolveState state = solver_.solve(loading, guess, settings_.stopping, observe);
    if (state.status == SolveStatus::converged) solver_.evaluate(loading);
    return state;
  }

  /// Mean stress plus the work of the imbalance on the other solution is the mutual energy of two loads. Its error is
  /// the product of the errors of both solutions, where the mean stress alone has their first power.
  void addMutualEnergies(int strain, const std::vector<std::pair<int, Volume>>& solved, Homogenisation& result) const {
    const Boundary& boundary = grid_.boundary;
    std::vector<int> others;
    std::vector<const Volume*> fluctuations;
    for (const auto& [other, fluctuation] : solved) {
      if (other == kThermalLoad || boundary.oddAxes(Components, other) != boundary.oddAxes(Components, strain))
        continue;
      others.push_back(other);
      fluctuations.push_back(&fluctuation);
    }
    const std::vector<double> works = productsWith(fluctuations, slab_, solver_.imbalance());
    for (std::size_t number = 0; number < others.size(); ++number) {
      const int other = others[number];
      const double energy =
          (sums_.stress[other] + works[number] / edge_) * reference_.mu / static_cast<double>(pointCount(model_.cells));
      if (strain == kThermalLoad) {
        result.thermalStress[other] = energy;
        continue;
      }
      for (int turns = 0, row = other, column = strain; turns < (result.cyclic ? 3 : 1); ++turns) {
        result.moduli[row][column] = result.moduli[column][row] = energy;
        row = permutedEntry(row);
        column = permutedEntry(column);
      }
    }
  }

  const CellModel& model_;
  const HomogenisationSettings& settings_;
  Lame reference_;
  double edge_;
  Discretisation grid_;
  Slab slab_;
  std::unique_ptr<LinearOperator<Real, Components>> stiffness_;
  GreenPreconditioner<Real, Components> preconditioner_;
  Solver solver_;
  ForceSums sums_;
};

template <int Components>
Homogenisation solveLoads(const CellModel& model, const HomogenisationSettings& settings, const LoadObserver& observe) {
  if (settings.method.equation == Equation::defect || settings.method.steps == StepRule::minimalResidual)
    return UnitSolver<double, Components, NodalIteration<Components>>(model, settings).solve(observe);
  return settings.doublePrecision ? UnitSolver<double, Components>(model, settings).solve(observe)
                                  : UnitSolver<float, Components>(model, settings).solve(observe);
}

}  // namespace

Homogenisation homogenise(const CellModel& model, const HomogenisationSettings& settings, const LoadObserver& observe) {
  if (settings.loads.empty() || isotropicPart(settings.components, model.mean).mu == 0) return {};
  // The other references come from the extreme laws, of which a rank knows only its own.
  if (settings.method.strains || settings.grid.faceFlux || settings.method.reference != ReferenceRule::mean)
    ranks::requireAlone("this method");
  if (const auto& scheme = settings.method.strains) return homogeniseStrains(model, settings, *scheme, observe);
  return (settings.components == 1 ? solveLoads<1> : solveLoads<3>)(model, settings, observe);
}

}  // namespace tomomech
