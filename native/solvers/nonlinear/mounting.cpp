#include "solvers/nonlinear/mounting.h"

#include "core/errors.h"
#include "core/window.h"

namespace tomomech {
namespace {

template <class Real>
Eigen::Vector3d valueAt(const NodalField<Real, 3>& field, const Extent& node) {
  const auto along = [&](int axis) { return static_cast<double>(field.row(node[2], axis, node[1])[node[0]]); };
  return {along(0), along(1), along(2)};
}

template <class Real>
void setValue(NodalField<Real, 3>& field, const Extent& node, const Eigen::Vector3d& value) {
  for (int axis = 0; axis < 3; ++axis) field.row(node[2], axis, node[1])[node[0]] = static_cast<Real>(value[axis]);
}

}  // namespace

Mounting::Mounting(const Extent& cells, const Discretisation& grid, const CellModuli& moduli,
                   std::optional<NodalConditions> part)
    : cells_(cells), grid_(grid), part_(std::move(part)) {
  ranks::requireAlone("the multigrid of a load history");
  for (Index cell = 0; cell < pointCount(cells); ++cell) meanShear_ += moduli(cell).mu;
  meanShear_ /= static_cast<double>(pointCount(cells));
  build(moduli);
  if (part_) findModes();
}

void Mounting::build(const CellModuli& moduli) {
  const auto describe = [&](Index z, LayerWriter& writer) {
    for (Index y = 0; y < cells_[1]; ++y) {
      for (Index x = 0; x < cells_[0]; ++x) {
        const auto [lambda, mu] = moduli(offsetOf(cells_, x, y, z));
        if (mu > 0) writer.add(x, y, {lambda / meanShear_, mu / meanShear_});
      }
    }
  };
  lastForces_.reset();
  solver_.reset();
  solver_ = std::make_unique<MeshSolver>(meshOf(cells_, grid_.spacing, describe), grid_.hourglass);
  solver_->hold(part_ ? part_->heldIn(*solver_) : heldFaces(*solver_, grid_.boundary, 0));
  lastForces_.emplace(solver_->layout());
  cycles_ = 0;
}

void Mounting::restiffen(const CellModuli& moduli) {
  if (cycles_ >= kCyclesPerBuild) build(moduli);
}

void Mounting::findModes() {
  const auto count = static_cast<double>(pointCount(cells_));
  for (int mode = 0; mode < 2; ++mode) {
    const std::optional<double> work = part_->solve(*solver_, meanShear_, mode == 1);
    if (!work) throw InputError("The elastic solve of the part did not converge. Hold the part more firmly.");
    works_.own[mode] = *work / count;
    if (!(*work > 0)) continue;
    if (mode == 0) works_.coupling = part_->workOn(*solver_) / count;
    const double amplitude = std::sqrt(works_.own[mode] / meanShear_);
    Mode& field = modes_[mode].emplace(grid_.boundary.nodesOf(cells_), cells_[2] + 1);
    solver_->forEachNode(
        [&](const auto& node) { setValue(field, node.place, vectorAt(solver_->displacements(), node) / amplitude); });
  }
  if (!modes_[0] && !modes_[1])
    throw InputError(
        "The part carries no stress, since the loads act only on solid that is held. Keep their regions apart.");
}

std::vector<float> Mounting::remnants() const {
  if (!part_ || part_->loads.empty()) return {};
  // In proportion to a node's share of the loads, its own travel stays a small part of the whole.
  constexpr double kPerShare = 10;
  constexpr double kMost = 0.01;
  double total = 0;
  for (const auto& load : part_->loads) total += load.force.norm();
  std::vector<float> least(pointCount(cells_));
  for (const auto& load : part_->loads) {
    const auto share = static_cast<float>(std::min(kMost, kPerShare * load.force.norm() / total));
    const auto [x, y, z] = load.node;
    clipped({{x - 1, y - 1, z - 1}, {x + 1, y + 1, z + 1}}, cells_).forEach([&](const Extent& cell) {
      float& own = least[offsetOf(cells_, cell[0], cell[1], cell[2])];
      own = std::max(own, share);
    });
  }
  return least;
}

MeanState Mounting::toAmplitudes(MeanState state, bool back) const {
  for (int mode = 0; mode < 2; ++mode) {
    const double amplitude = std::sqrt(works_.own[mode] / meanShear_);
    const double force = meanShear_ * amplitude;
    state.strain[mode] *= back && amplitude > 0 ? 1 / amplitude : amplitude;
    state.stress[mode] *= back && force > 0 ? 1 / force : force;
  }
  return state;
}

template <class Real>
void Mounting::expand(const Unknowns<Real>& values, NodalField<Real, 3>& whole) const {
  const Extent nodes = grid_.boundary.nodesOf(cells_);
#pragma omp parallel for schedule(static)
  for (Index z = 0; z < nodes[2]; ++z) {
    std::copy(values.field.plane(z), values.field.plane(z + 1), whole.plane(z));
    for (int mode = 0; mode < 2; ++mode) {
      const auto amplitude = static_cast<Real>(values.mean[mode]);
      for (Index line = 0; modes_[mode] && amplitude != 0 && line < 3 * nodes[1]; ++line) {
        const float* const from = modes_[mode]->row(z, 0, line);
        Real* const to = whole.row(z, 0, line);
#pragma omp simd
        for (Index x = 0; x < nodes[0]; ++x) to[x] += amplitude * from[x];
      }
    }
  }
}

template <class Real>
Vector<6> Mounting::conjugate(const NodalField<Real, 3>& forces) const {
  Vector<6> works = Vector<6>::Zero();
  for (int mode = 0; mode < 2; ++mode) {
    if (!modes_[mode]) continue;
    PlaneSums sums(solver_->layout());
    forOwnPlanes(solver_->layout(), [&](Index z) {
      double sum = 0;
      for (Index line = 0; line < 3 * (cells_[1] + 1); ++line) {
        const float* const moved = modes_[mode]->row(z, 0, line);
        const Real* const force = forces.row(z, 0, line);
#pragma omp simd reduction(+ : sum)
        for (Index x = 0; x <= cells_[0]; ++x) sum += static_cast<double>(moved[x]) * force[x];
      }
      sums[z] = sum;
    });
    works[mode] = sums.total() / static_cast<double>(pointCount(cells_));
  }
  return works;
}

void Mounting::addLoads(double factor) {
  for (const auto& [place, force] : part_->loads) {
    if (const auto node = solver_->nodeAt(place))
      setVector(solver_->forces(), *node, vectorAt(solver_->forces(), *node) + factor * force);
  }
}

template <class Real>
double Mounting::precondition(const NodalField<Real, 3>& forces, double unit, NodalField<Real, 3>& correction) {
  ++cycles_;
  MeshSolver& solver = *solver_;
  std::swap(solver.forces(), *lastForces_);
  solver.forEachNode([&](const auto& node) { setVector(solver.forces(), node, valueAt(forces, node.place)); });
  // The part of the forces that is a multiple of the loads belongs to their amplitude. So does the part of the answer
  // on which the loads do work.
  const double onLoads = static_cast<double>(pointCount(cells_)) * std::sqrt(works_.own[1] * meanShear_);
  if (modes_[1]) addLoads(-conjugate(forces)[1] * static_cast<double>(pointCount(cells_)) / onLoads);
  const double compliance = unit / meanShear_;
  const double product = compliance * solver.cycle();
  overlap_ = compliance * sumOfProducts(solver.displacements(), *lastForces_);
  const double alongLoads = modes_[1] ? part_->workOn(solver) / onLoads : 0;
#pragma omp parallel for schedule(static)
  for (Index z = 0; z <= cells_[2]; ++z) std::fill(correction.plane(z), correction.plane(z + 1), Real{0});
  solver.forEachNode([&](const auto& node) {
    Eigen::Vector3d moved = vectorAt(solver.displacements(), node);
    if (modes_[1]) moved -= alongLoads * valueAt(*modes_[1], node.place);
    setValue(correction, node.place, compliance * moved);
  });
  return product;
}

template void Mounting::expand(const Unknowns<float>&, NodalField<float, 3>&) const;
template void Mounting::expand(const Unknowns<double>&, NodalField<double, 3>&) const;
template Vector<6> Mounting::conjugate(const NodalField<float, 3>&) const;
template Vector<6> Mounting::conjugate(const NodalField<double, 3>&) const;
template double Mounting::precondition(const NodalField<float, 3>&, double, NodalField<float, 3>&);
template double Mounting::precondition(const NodalField<double, 3>&, double, NodalField<double, 3>&);

}  // namespace tomomech
