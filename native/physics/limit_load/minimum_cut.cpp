#include "physics/limit_load/minimum_cut.h"

#include <numbers>

#include "core/window.h"

namespace tomomech {
namespace {

constexpr float kHalfRoot = std::numbers::sqrt2_v<float> / 2;
constexpr float kDamping = 0.25F;
constexpr int kShifted = 6, kResistance = 12;
/// Of the ratio of flow to cut. On porous scans this takes a third of the iterations that the plain ratio does.
constexpr double kPenaltyShare = 0.3;

Extent stepped(Extent cell, int axis) {
  ++cell[axis];
  return cell;
}

}  // namespace

MinimumCut::MinimumCut(const PlainCells& cells, std::vector<Resistance> resistances, const Boundary& boundary)
    : cells_(cells),
      resistances_(std::move(resistances)),
      boundary_(boundary),
      spacing_(cells.relativeSpacing()),
      state_(cells.size, kResistance + 1),
      faces_({cells.size[0] + 1, cells.size[1] + 1, cells.size[2] + 1}, 3),
      slab_(boundary.nodesOf(cells.size)),
      potential_(slab_),
      poisson_(slab_, {spacing_, boundary, 1, true}, {0, 1}) {
  poisson_.prepareFor(boundary.axis);
  for (const Resistance& given : resistances_) {
    const double least = std::min(given.along, given.across);
    if (least > 0 && (unit_ == 0 || least < unit_)) unit_ = least;
    anisotropic_ = anisotropic_ || !given.isIsotropic();
  }
  if (unit_ == 0) unit_ = 1;
  for (Resistance& resistance : resistances_) {
    resistance.along /= unit_;
    resistance.across /= unit_;
    toughest_ = std::max({toughest_, resistance.along, resistance.across});
  }
  forEachInParallel(cells.size, [&](const Extent& cell, Index offset) {
    *state_.at(cell, kResistance) = static_cast<float>(resistances_[cells.materials[offset]].along);
  });
}

template <class Visit>
void MinimumCut::forFaceRuns(const Visit& visit) const {
  const Extent& size = cells_.size;
  const auto visitRun = [&](int axis, const Extent& face, Index count) {
    FaceRun run{face, face, face, count, 1, 1};
    run.below[axis] = (face[axis] + size[axis] - 1) % size[axis];
    run.above[axis] = face[axis] % size[axis];
    if (!boundary_.isPeriodic() && run.above[axis] == 0) {
      const float weight = axis == boundary_.axis ? 2 : 0;
      run.belowWeight = face[axis] == 0 ? 0 : weight;
      run.aboveWeight = weight - run.belowWeight;
    }
    visit(axis, run);
  };
#pragma omp parallel for if (cells_.count() > 4096)
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    const Extent first = {0, row % size[1], row / size[1]};
    visitRun(0, first, 1);
    visitRun(0, stepped(first, 0), size[0] - 1);
    visitRun(0, {size[0], first[1], first[2]}, 1);
    for (const int axis : {1, 2}) {
      visitRun(axis, first, size[0]);
      if (first[axis] + 1 == size[axis]) visitRun(axis, stepped(first, axis), size[0]);
    }
  }
}

void MinimumCut::start() {
  penalty_ = 1;
  forEachInParallel(cells_.size, [&](const Extent& cell, Index /*offset*/) {
    for (int face = 0; face < 6; ++face) {
      *state_.at(cell, face) = 0;
      *state_.at(cell, kShifted + face) = kHalfRoot * normal_[face % 3];
    }
  });
}

/// The potential whose gradient is nearest to the values on the faces.
void MinimumCut::solvePotential() {
  const Extent& size = cells_.size;
#pragma omp parallel for if (cells_.count() > 4096)
  for (Index z = 0; z < slab_.planes(); ++z) {
    std::fill_n(potential_.plane(z), potential_.planeLength(), 0.0F);
    for (Index y = 0; y < size[1] && z < size[2]; ++y) {
      float* const source = potential_.row(z, 0, y);
      for (int axis = 0; axis < 3; ++axis) {
        const float* const lower = faces_.at({0, y, z}, axis);
        const float* const upper = faces_.at(stepped({0, y, z}, axis), axis);
        const auto slope = static_cast<float>(1 / spacing_[axis]);
#pragma omp simd
        for (Index x = 0; x < size[0]; ++x) source[x] += slope * (lower[x] - upper[x]);
      }
    }
    poisson_.forwardPlane(potential_.plane(z), 0);
  }
  poisson_.filter(potential_);
#pragma omp parallel for if (cells_.count() > 4096)
  for (Index z = 0; z < slab_.planes(); ++z) poisson_.inversePlane(potential_.plane(z), 0);
}

/// Leaves on each face what the cells on both sides must add to make their cut compatible.
void MinimumCut::findCorrection() {
  forFaceRuns([&](int axis, const FaceRun& run) {
    float* const face = faces_.at(run.face, axis);
    const float* const below = state_.at(run.below, kShifted + axis);
    const float* const above = state_.at(run.above, kShifted + 3 + axis);
    const float fromBelow = kHalfRoot * run.belowWeight;
    const float fromAbove = kHalfRoot * run.aboveWeight;
#pragma omp simd
    for (Index x = 0; x < run.count; ++x) face[x] = fromBelow * below[x] + fromAbove * above[x];
  });
  solvePotential();
  forFaceRuns([&](int axis, const FaceRun& run) {
    float* const face = faces_.at(run.face, axis);
    const float* const below = potential_.row(run.below[2], 0, run.below[1]) + run.below[0];
    const float* const above = potential_.row(run.above[2], 0, run.above[1]) + run.above[0];
    const auto fromBelow = static_cast<float>(run.belowWeight / spacing_[axis]);
    const auto fromAbove = static_cast<float>(run.aboveWeight / spacing_[axis]);
    const float mean = normal_[axis];
#pragma omp simd
    for (Index x = 0; x < run.count; ++x)
      face[x] = kHalfRoot * (mean + fromAbove * above[x] - fromBelow * below[x] - face[x]);
  });
}

void MinimumCut::limitAnisotropic(const Extent& cell, const std::array<Floats, 6>& cut,
                                  const std::array<Floats, 6>& trial, std::array<Floats, 6>& flow, Floats& cost) const {
  const Index first = offsetOf(cells_.size, cell[0], cell[1], cell[2]);
  for (Index lane = 0; lane < std::min<Index>(kLanes<float>, cells_.size[0] - cell[0]); ++lane) {
    const Resistance& resistance = resistances_[cells_.materials[first + lane]];
    if (resistance.isIsotropic()) continue;
    const auto laneOf = [&](const std::array<Floats, 6>& packs) {
      Resistance::Faces values{};
      for (int face = 0; face < 6; ++face) values[face] = packs[face][lane];
      return values;
    };
    cost[lane] = static_cast<float>(resistance.cost(laneOf(cut)));
    const Resistance::Faces limited = resistance.limit(laneOf(trial));
    for (int face = 0; face < 6; ++face) flow[face][lane] = static_cast<float>(limited[face]);
  }
}

void MinimumCut::updatePack(const Extent& cell, float nextPenalty, std::array<Floats, kSums>& sums) {
  const Floats inside = firstLanes(cells_.size[0] - cell[0]);
  const float compliance = 1 / penalty_;
  std::array<Floats, 6> cut;
  std::array<Floats, 6> trial;
  Floats cutSquares{};
  Floats trialSquares = Floats{} + 1e-30F;
#pragma GCC unroll 6
  for (int face = 0; face < 6; ++face) {
    const Floats flow = loadPack(state_.at(cell, face));
    const Floats shifted = loadPack(state_.at(cell, kShifted + face));
    const Floats relaxed = shifted + compliance * flow;
    cut[face] = shifted + inside * loadPack(faces_.at(face < 3 ? stepped(cell, face) : cell, face % 3));
    trial[face] = flow + penalty_ * (2 * (1 - kDamping) * cut[face] - (1 - 2 * kDamping) * relaxed);
    sums[kMismatch] += (cut[face] - relaxed) * (cut[face] - relaxed);
    cutSquares += cut[face] * cut[face];
    trialSquares += trial[face] * trial[face];
  }
  const Floats resistance = loadPack(state_.at(cell, kResistance));
  const Floats share = resistance / rootOf(trialSquares);
  Floats cost = resistance * rootOf(cutSquares);
  std::array<Floats, 6> flow;
  for (int face = 0; face < 6; ++face) flow[face] = share < 1 ? share * trial[face] : trial[face];
  if (anisotropic_) limitAnisotropic(cell, cut, trial, flow, cost);
  sums[kCost] += cost;
  const float nextCompliance = 1 / nextPenalty;
#pragma GCC unroll 6
  for (int face = 0; face < 6; ++face) {
    const Floats relaxed = compliance * (trial[face] - flow[face]);
    storePack(state_.at(cell, face), flow[face]);
    storePack(state_.at(cell, kShifted + face), relaxed - nextCompliance * flow[face]);
    sums[kFlow] += kHalfRoot * normal_[face % 3] * flow[face];
    sums[kFlowSquares] += flow[face] * flow[face];
    sums[kCutSquares] += relaxed * relaxed;
  }
}

Bracket MinimumCut::solve(const std::array<double, 3>& normal, const AdmmRule& rule, const SolveObserver& observe) {
  std::transform(normal.begin(), normal.end(), normal_.begin(), [](double part) { return static_cast<float>(part); });
  start();
  const auto count = static_cast<double>(cells_.count());
  AdmmConvergence settling(rule, 1e-3, false);
  Bracket bracket;
  double nextPenalty = penalty_;
  while (bracket.state.status == SolveStatus::running) {
    findCorrection();
    const auto next = static_cast<float>(nextPenalty);
    const auto sums = sumOverPacks<kSums>(
        cells_.size, [&](const Extent& cell, std::array<Floats, kSums>& partial) { updatePack(cell, next, partial); });
    penalty_ = next;
    bracket = settling.step(sums[kFlow] / count, sums[kCost] / count, std::sqrt(sums[kMismatch] / count));
    observe(bracket.state);
    // The penalty follows the ratio of flow to cut ever more slowly, since only a fixed one is sure to converge.
    const double ratio = std::sqrt(sums[kFlowSquares] / std::max(sums[kCutSquares], 1e-30));
    const double weight = std::exp2(-bracket.state.iteration / 100.0) / 2;
    nextPenalty += weight * (std::clamp(kPenaltyShare * ratio, 0.01, toughest_) - nextPenalty);
  }
  return {bracket.dual * unit_, bracket.primal * unit_, bracket.state};
}

void MinimumCut::writeSurface(const std::string& path, double least) const {
  Volume output = Volume::create(path, cells_.size, VoxelType::float32);
  auto* const shares = output.writable<float>();
  // A whole crack holds the jump of the cell's length along the normal.
  double length = 0;
  for (int axis = 0; axis < 3; ++axis)
    length = std::max(length, std::abs(normal_[axis]) * spacing_[axis] * static_cast<double>(cells_.size[axis]));
  forEachInParallel(cells_.size, [&](const Extent& cell, Index offset) {
    double squares = 0;
    for (int face = 0; face < 6; ++face)
      squares += std::pow(*state_.at(cell, kShifted + face) + *state_.at(cell, face) / penalty_, 2);
    shares[offset] = cells_.materials[offset] == 0 ? 0 : static_cast<float>(std::sqrt(squares) / length);
  });
  const double most = *std::max_element(shares, shares + cells_.count());
  std::replace_if(
      shares, shares + cells_.count(), [&](float share) { return share <= least * most; }, NAN);
}

}  // namespace tomomech
