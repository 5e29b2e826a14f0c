#pragma once
#include "solvers/nonlinear/material_points.h"
#include "solvers/stepping/checkpoint.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

class Snapshot;
class Mounting;

enum class StepStatus {
  converged,
  iterationLimit,
  inadmissible,  ///< A phase would turn inside out, or a law found no answer.
  runaway,       ///< The free strain grows without bound.
};

struct StepSettings {
  bool basic;  ///< The fixed point of Moulinec and Suquet 1998, in place of Newton's method.
  bool doublePrecision;
  /// On the unbalanced stress in the preconditioner's norm, over the largest root mean square stress so far.
  double tolerance;
  int iterationLimit;  ///< On the passes through the preconditioner in one attempt.
  /// If given, its multigrid preconditions the steps in place of the FFT. It must outlive the solver.
  Mounting* mounting = nullptr;
};

struct StepReport {
  StepStatus status = StepStatus::converged;
  int iterations = 0;
  int newtonIterations = 0;
  double residual = 1;
  MeanState reached;
  Vector<9> nominalStress = Vector<9>::Zero();
};

/// Finds the equilibrium at the end of a load step. The state changes only in `commit`.
class StepSolver {
 public:
  using Observer = std::function<void(const StepReport&)>;
  /// Gets a cell, and a record for each of its solids. Called from many threads.
  using Recorder = std::function<void(const Extent&, std::span<const PhaseRecord>)>;
  using Opening = std::function<float(const Extent& node, int axis)>;

  StepSolver() = default;
  StepSolver(const StepSolver&) = delete;
  StepSolver& operator=(const StepSolver&) = delete;
  virtual ~StepSolver() = default;

  virtual StepReport solve(const StepLoad& load, const Observer& observe) = 0;
  /// After a solve that converged. Returns the totals of each material. The recorder may be empty.
  virtual std::vector<PhaseSums> commit(const StepLoad& load, const Recorder& record) = 0;
  /// Completes a snapshot that has recorded the last commit.
  virtual void keepDisplacements(Snapshot& snapshot) = 0;
  /// As `openingOf`, in the committed state. It holds until the next solve.
  virtual Opening openings() = 0;
  /// The committed states of all points, one after another in the order of the cells, in the solver's precision.
  virtual std::span<std::byte> history() = 0;
  /// All that the next step depends on.
  virtual Checkpoint::Parts state() = 0;
};

/// What the multigrid takes for the cells of a load history, before anything flows.
std::function<Lame(Index)> elasticModuliOf(const CellPhases& phases, const Materials& materials);
/// The stiffness of the hourglass modes in that multigrid. Those of cells that flow are far softer still.
constexpr double kFlowingHourglass = 0.15;

/// The phases and materials must outlive the solver.
std::unique_ptr<StepSolver> makeStepSolver(const CellPhases& phases, const Materials& materials,
                                           const SchemeSettings& scheme, const StepSettings& settings);

}  // namespace tomomech
