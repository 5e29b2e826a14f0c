#pragma once
#include "physics/fracture/bands.h"
#include "physics/fracture/crack_model.h"
#include "physics/fracture/diffusion.h"
#include "solvers/nonlinear/step_solver.h"
#include "solvers/stepping/backup.h"

namespace tomomech {

/// A kind of boundary. Its openings are lengths, so that the result hardly depends on the thickness of its band.
struct Interface {
  double strength, shearStrength;  ///< In MPa.
  double onset, failure;           ///< The openings at which it starts to weaken, and has no strength left.
  double rate;                     ///< The speed of opening at twice the strength.
  double exponent;                 ///< The strength goes with this power of the integrity.
};

struct DecohesionSettings {
  std::vector<Interface> interfaces;
  std::vector<double> strengths;  ///< For each material, in MPa. No band is stronger than the solid it lies in.
  std::vector<int> stateSizes;    ///< Of the law of each material.
  double length;                  ///< Over which the integrity is smoothed in a band.
  double tolerance;               ///< On the integrity.
  double damageStep;              ///< The most that it falls in one step.
  bool doublePrecision;           ///< Of the solver.
};

/// The gradient term of the integrity. It has a hundredth of the length outside the bands, which all but seals them.
Diffusion bandDiffusion(const PlainCells& cells, bool periodic, const std::vector<int>& kinds, double length);

/// Bands that open and slide, and lose strength as they do (Sharma et al. 2020), on the solver of the load steps.
/// All laws of that solver must be `Decohesive`, with one point in each cell.
class Decohesion final : public CrackModel {
 public:
  Decohesion(const PlainCells& cells, bool periodic, Bands bands, std::unique_ptr<StepSolver> solver,
             DecohesionSettings settings);

  void begin(const StepLoad& load, bool isShortest) override;
  [[nodiscard]] bool equilibrate(int& iterations) override;
  [[nodiscard]] Pass updateDamage(int pass) override;
  CommittedStep commit() override;
  void abandon() override;

  [[nodiscard]] double residual() const override { return report_.residual; }
  [[nodiscard]] const std::vector<double>& damage() const override { return committed_; }
  [[nodiscard]] double brokenLevel() const override { return 0.8; }
  void largestStresses(float* stresses) const override;
  [[nodiscard]] std::vector<Facet> facets(const BreakSteps& broken) const override;
  Checkpoint::Parts state() override;

 private:
  /// Calls `visit(offset, state of its law)` for each solid cell.
  template <class Visit>
  void visitStates(const Visit& visit) const;

  const PlainCells& cells_;
  Bands bands_;
  std::unique_ptr<StepSolver> solver_;
  DecohesionSettings settings_;
  Diffusion diffusion_;
  std::vector<double> damage_, committed_, earlier_;
  std::vector<double> local_, smoothed_;  ///< Damage without a limit: the opening gathers in a few cells.
  Backup backup_;
  StepLoad load_{};
  StepReport report_;
  double dissipated_ = 0;
  bool isShortest_ = false;
  bool running_ = false;  ///< Whether the crack is still growing under the load of the last step.
};

}  // namespace tomomech
