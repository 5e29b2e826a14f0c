#pragma once
#include "physics/fracture/damage_field.h"
#include "physics/fracture/openings.h"
#include "solvers/nonlinear/step_solver.h"
#include "solvers/stepping/backup.h"

namespace tomomech {

/// Cells that yield and then tear: a phase field that the plastic work drives, together with the elastic energy.
/// Damage scales the whole stress, so the flow is that of the undamaged solid.
///
/// Work under pressure counts less, and none counts from a triaxiality of −1/3 down, which is plain compression.
/// Each step solves the flow at the damage of its start, and is cut if it adds more than `damageStep`.
class DuctileModel final : public CrackModel {
 public:
  /// `makeSolver` gets the integrity of each cell, which its materials must refer to. `moduli` are by material, in MPa,
  /// and `remnants` as `Mounting::remnants`.
  DuctileModel(const PlainCells& cells, std::vector<Lame> moduli, const Boundary& boundary,
               std::unique_ptr<DamageLaw> law, double damageStep, std::vector<float> remnants,
               const std::function<std::unique_ptr<StepSolver>(const std::vector<float>&)>& makeSolver);

  void begin(const StepLoad& load, bool isShortest) override;
  [[nodiscard]] bool equilibrate(int& iterations) override;
  [[nodiscard]] Pass updateDamage(int pass) override;
  CommittedStep commit() override;
  void abandon() override;

  [[nodiscard]] double residual() const override { return report_.residual; }
  [[nodiscard]] const std::vector<double>& damage() const override { return damage_.committed(); }
  [[nodiscard]] double brokenLevel() const override { return damage_.traits().brokenLevel; }
  [[nodiscard]] double shortestStride() const override { return 1.0 / 16; }
  void largestStresses(float* stresses) const override { std::ranges::copy(stresses_, stresses); }
  [[nodiscard]] std::vector<Facet> facets(const BreakSteps& broken) const override { return openings_.facets(broken); }
  Checkpoint::Parts state() override;

 private:
  /// Of the undamaged solid.
  struct Flow {
    float accumulated = 0, vonMises = 0;
    float work = 0;  ///< As far as it counts, in MPa.
  };

  /// Plain data, so that a checkpoint can hold it.
  struct Course {
    MeanState reached;
    double work = 0;
    bool running = false;  ///< Whether the crack is still growing under the load of the last step.
  };

  [[nodiscard]] Checkpoint::Parts historyParts();
  void record(const Extent& cell, const PhaseRecord& record);

  const PlainCells& cells_;
  std::vector<Lame> moduli_;
  double damageStep_;
  std::vector<float> remnants_;
  DamageField damage_;
  Openings openings_;
  std::vector<Flow> flows_;
  std::vector<float> integrity_, energy_, stresses_;
  std::vector<float> stored_;  ///< The elastic energy that each cell holds, in MPa.
  std::unique_ptr<StepSolver> solver_;
  Backup backup_;
  StepLoad load_{};
  StepReport report_;
  Course course_;
  bool isShortest_ = false;
};

}  // namespace tomomech
