#pragma once
#include "physics/fracture/openings.h"
#include "physics/fracture/secant_solver.h"

namespace tomomech {

struct BrittleSettings {
  double tolerance;   ///< On the equilibrium. Those on the damage follow from it.
  double damageStep;  ///< The most that a cell's damage grows in one step, over what is left of it plus a margin.
  int iterationLimit;
};

/// Elastic cells that lose stiffness, by a phase field or by gradient damage.
///
/// At frozen damage the strain is proportional to the load. So a step that would damage too much is taken under a
/// lower load: that at which the damage grows by the allowed amount. The curve then follows a snap-back, and the area
/// under it is the energy that the crack has taken.
class BrittleModel final : public CrackModel {
 public:
  BrittleModel(const PlainCells& cells, const std::vector<Lame>& moduli, const Boundary& boundary,
               std::unique_ptr<DamageLaw> law, const BrittleSettings& settings);

  void begin(const StepLoad& load, bool isShortest) override;
  [[nodiscard]] bool equilibrate(int& iterations) override;
  [[nodiscard]] Pass updateDamage(int pass) override;
  CommittedStep commit() override;
  void abandon() override { damage_ = committed_; }

  [[nodiscard]] double residual() const override { return solver_.residual(); }
  [[nodiscard]] const std::vector<double>& damage() const override { return committed_; }
  [[nodiscard]] double brokenLevel() const override { return law_->traits().brokenLevel; }
  void largestStresses(float* stresses) const override;
  [[nodiscard]] std::vector<Facet> facets(const BreakSteps& broken) const override { return openings_.facets(broken); }
  Checkpoint::Parts state() override;

 private:
  /// The largest difference of the damage from another, in the measure of `damageStep`.
  [[nodiscard]] double distanceFrom(const std::vector<double>& other) const;
  /// Sets the damage under a share of the load, and returns its growth.
  double grow(double factor);
  void findFactor();

  /// Plain data, so that a checkpoint can hold it.
  struct Course {
    MeanState reached;
    double dissipated = 0, peak = 0;
    double factor = 1;                       ///< The share of the load that acts.
    double allowed = 1e-3, lastAllowed = 0;  ///< The growth of this step, and of the last if that was limited.
  };

  std::unique_ptr<DamageLaw> law_;
  BrittleSettings settings_;
  SecantSolver solver_;
  Openings openings_;
  std::vector<double> committed_, damage_;
  std::vector<double> other_;  ///< In a step, the damage of the last pass. Between steps, the damage before the last.
  Course course_;
  double firstFactor_ = 0;  ///< The share of the present load that the one before it was.
  bool settled_ = false;
};

}  // namespace tomomech
