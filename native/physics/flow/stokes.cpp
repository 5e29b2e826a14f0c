#include "physics/flow/stokes.h"

#include "core/errors.h"
#include "solvers/krylov/minres.h"
#include "solvers/preconditioners/aggregation.h"

namespace tomomech {
namespace {

/// The drag on a velocity from one side that has no such unknown, in units of the link to a neighbour.
float wallDrag(const PoreSpace& pores, Index node, int lane, int axis, int side) {
  const FlowBox& box = pores.box();
  const Index next = pores.nodes().places[node][axis] + (side == 0 ? -1 : 1);
  const bool isBeyond = !box.wraps(axis) && (next < 0 || next == box.size[axis]);
  if (axis == lane) return axis == box.axis && !box.wraps(axis) && (isBeyond || next == 0) ? 0 : 1;
  if (isBeyond) return box.sides == FlowBox::Sides::sealed ? 2 : 0;
  // A flat wall lies half a voxel away. At the edge of a step, the next velocity lies on the wall itself.
  const bool isFlat = pores.neighbour(node, axis, side) == pores.count() &&
                      pores.neighbour(pores.neighbour(node, lane, 0), axis, side) == pores.count();
  return isFlat ? 2 : 1;
}

/// The viscous forces on the three velocities, which are three scalar Laplacians.
void linkVelocities(const PoreSpace& pores, VoxelNetwork& network) {
  forNodes(pores.count(), [&](Index node) {
    for (int face = 0; face < 6; ++face) {
      const int axis = face / 2;
      const auto link = static_cast<float>(std::pow(pores.box().spacing[axis], -2));
      const Node other = pores.neighbour(node, axis, face % 2);
      for (int lane = 0; lane < 3; ++lane) {
        if (!pores.isUnknown(node, lane) || other == node) continue;
        if (!pores.isUnknown(other, lane)) {
          network.ground[node][lane] += link * wallDrag(pores, node, lane, axis, face % 2);
        } else if (face % 2 == 0) {
          network.links[axis][node][lane] = link;
        }
      }
    }
  });
}

class ViscousForces final : public Operator<Quads> {
 public:
  explicit ViscousForces(const VoxelNetwork& network) : network_(network) {}

  double apply(Quads& direction, Quads& forces) override {
    return totalOverNodes(network_.count(), [&](Index node) {
      forces[node] = outflowAt(network_, direction, node);
      return forces[node] * direction[node];
    });
  }

 private:
  const VoxelNetwork& network_;
};

/// Roughly, the velocity that a unit force gives each face if no pressure opposes it. It grows with the square of the
/// pore's width.
Quads mobilitiesOf(const PoreSpace& pores, const VoxelNetwork& network) {
  const auto multigrid = aggregationMultigrid(network);
  ViscousForces viscous(network);
  std::array<Quads, 4> fields = {Quads(pores.count()), Quads(pores.count()), Quads(pores.count()),
                                 Quads(pores.count())};
  auto& [mobilities, forces, direction, work] = fields;
  forNodes(pores.count(), [&, &forces = forces](Index node) {
    forces[node] = pores.masked(node, Quad{-1, -1, -1, 0});
  });
  const double first = multigrid->precondition(forces, work);
  int steps = 0;
  const CgControl control{[&](double product) { return product > 1e-3 * first && steps++ < 12; }};
  conjugateGradient<Quads>(viscous, *multigrid, {mobilities, forces, direction, work}, first, control);
  return std::move(mobilities);
}

/// Darcy's law between the cells, in the lane of the pressure.
void linkPressures(const PoreSpace& pores, const Quads& mobilities, VoxelNetwork& network) {
  const Spacing& spacing = pores.box().spacing;
  const auto least = static_cast<float>(0.1 * std::pow(std::ranges::min(spacing), 2));
  forNodes(pores.count(), [&](Index node) {
    for (int face = 0; face < 6 && pores.isUnknown(node, kPressureLane); ++face) {
      const int axis = face / 2;
      const Node other = pores.neighbour(node, axis, face % 2);
      const Index owner = face % 2 == 0 ? node : other;
      if (!pores.isUnknown(owner, axis) || other == node) continue;

      const float link = std::max(least, mobilities[owner][axis]) / static_cast<float>(spacing[axis] * spacing[axis]);
      if (!pores.isUnknown(other, kPressureLane)) {
        network.ground[node][kPressureLane] += link;
      } else if (face % 2 == 0) {
        network.links[axis][node][kPressureLane] = link;
      }
    }
  });
}

class StokesSystem final : public Operator<Quads>, public Preconditioner<Quads> {
 public:
  explicit StokesSystem(const PoreSpace& pores) : pores_(pores), network_(pores.nodes()) {
    for (int axis = 0; axis < 3; ++axis) slopes_[axis] = static_cast<float>(1 / pores.box().spacing[axis]);
    linkVelocities(pores, network_);
    if (sumOverNodes(pores.count(), [&](Index node) { return network_.ground[node]; })[pores.box().axis] == 0)
      throw InputError(
          "The box holds no solid that could slow a flow. Check the segmentation, and which phase is void.");
    linkPressures(pores, mobilitiesOf(pores, network_), network_);
    multigrid_ = aggregationMultigrid(network_);
  }

  /// The viscous forces and the pressure's gradient, and in the last lane the negative divergence.
  double apply(Quads& values, Quads& forces) override {
    return totalOverNodes(pores_.count(), [&](Index node) {
      const Quad own = values[node];
      const auto at = [&](int axis, int side, int lane) { return values[pores_.neighbour(node, axis, side)][lane]; };
      const Quad below = {at(0, 0, kPressureLane), at(1, 0, kPressureLane), at(2, 0, kPressureLane), 0};
      const Quad above = {at(0, 1, 0), at(1, 1, 1), at(2, 1, 2), 0};
      Quad force = outflowAt(network_, values, node) + slopes_ * (own[kPressureLane] - below);
      force[kPressureLane] = sumOfQuad(slopes_ * (own - above));
      forces[node] = pores_.masked(node, force);
      return forces[node] * own;
    });
  }

  double precondition(const Quads& forces, Quads& correction) override {
    const double product = multigrid_->precondition(forces, correction);
    return product + totalOverNodes(pores_.count(), [&](Index node) {
             const Quad viscous = Quad{0, 0, 0, 1} * forces[node];
             correction[node] += viscous;
             return viscous * forces[node];
           });
  }

  /// Writes what the unit force leaves unbalanced, and returns its product with the values.
  double findResidual(Quads& values, Quads& residual) {
    apply(values, residual);
    Quad force{};
    force[pores_.box().axis] = 1;
    return totalOverNodes(pores_.count(), [&](Index node) {
      residual[node] = pores_.masked(node, force) - residual[node];
      return residual[node] * values[node];
    });
  }

 private:
  const PoreSpace& pores_;
  VoxelNetwork network_;
  Quad slopes_{};
  std::unique_ptr<Preconditioner<Quads>> multigrid_;
};

}  // namespace

StokesFlow solveStokes(const PoreSpace& pores, double tolerance, int iterationLimit, const SolveObserver& observe) {
  const Index count = pores.count();
  const FlowBox& box = pores.box();
  StokesSystem system(pores);
  StokesFlow flow{Quads(count), {}, 0, {}};
  Quads residual(count);
  Quads corrected(count);
  std::array<Quads, 4> spare = {Quads(count), Quads(count), Quads(count), Quads(count)};
  SolveState& state = flow.state;
  const auto sums = [&] { return sumOverNodes(count, [&](Index node) { return flow.values[node]; }); };
  const auto judge = [&](double product) {
    state.residual = std::min(1.0, std::sqrt(product / std::max(sums()[box.axis], 1e-300)));
    state.error = state.residual * state.residual;
    if (!std::isfinite(product)) return SolveStatus::notFinite;
    if (state.residual <= tolerance) return SolveStatus::converged;
    return state.iteration < iterationLimit ? SolveStatus::running : SolveStatus::iterationLimit;
  };
  // In single precision the recurrence drifts from the true residual, so each run ends with a look at that.
  double missing = 0;
  for (double before = INFINITY;;) {
    missing = system.findResidual(flow.values, residual);
    const double product = system.precondition(residual, corrected);
    state.status = judge(product);
    if (state.status == SolveStatus::running && product > 0.8 * before) state.status = SolveStatus::stalled;
    if (state.status != SolveStatus::running) break;
    before = product;
    minres<Quads>(system, system, {flow.values, residual, corrected, spare}, product, [&](double left) {
      const bool goesOn = judge(1.2 * left) == SolveStatus::running && left > 1e-10 * product;
      observe(state);
      state.iteration += static_cast<int>(goesOn);
      return goesOn;
    });
  }
  std::array<double, 4> total = sums();
  const double speeds = totalOverNodes(count, [&](Index node) {
    return Quad{(box.isEnd(pores.nodes().places[node]) ? 0.5F : 1) * pores.speedAt(flow.values, node)};
  });
  flow.tortuosity = speeds / total[box.axis];
  // This makes the flow rate stationary, so its error is of second order.
  total[box.axis] += missing;
  const Index cells = pointCount(box.size) / box.size[box.axis] * box.layers();
  for (int axis = 0; axis < 3; ++axis) flow.meanVelocity[axis] = total[axis] / static_cast<double>(cells);
  return flow;
}

}  // namespace tomomech
