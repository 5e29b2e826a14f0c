#pragma once
#include "physics/fracture/crack_model.h"
#include "physics/fracture/secant_solver.h"

namespace tomomech {

struct BrittleSettings {
  double tolerance;   ///< On the equilibrium. Those on the damage follow from it.
  double damageStep;  ///< The most that a cell's damage grows in one step, in `growthUnit`.
  int iterationLimit;
  bool mayHurry;
};

/// The steps of elastic cells that lose stiffness, by a phase field or by gradient damage.
///
/// At frozen damage the strain is proportional to the load. So a step that would damage too much is taken under a
/// lower load: that at which the damage grows by the allowed amount. The curve then follows a snap-back, and the area
/// under it is the energy that the crack has taken.
///
/// That load moves only the one place of a long front that is nearest to giving way, which takes a step for each few
/// cells of the crack. So well below the peak, a phase field hurries: it takes a little more load, under which much of
/// the front moves, and one pass. The curve then shows the load that pays for the energy which the crack has taken.
class BrittleModel : public CrackModel {
 public:
  void begin(const StepLoad& load, bool isShortest) final;
  [[nodiscard]] bool equilibrate(int& iterations) final;
  [[nodiscard]] Pass updateDamage(int pass) final;
  CommittedStep commit() final;
  void abandon() final;
  Checkpoint::Parts state() final;

 protected:
  /// One grid that takes damage.
  struct Grid {
    Grid(const PlainCells& cells, const std::vector<Lame>& moduli, const Boundary& boundary,
         std::unique_ptr<DamageLaw> law, Mounting* mounting, double share)
        : damage(cells.size, std::move(law)),
          solver(cells, moduli, boundary, damage.traits(), mounting),
          weight(share / static_cast<double>(pointCount(cells.wholeSize()))) {}

    DamageField damage;
    SecantSolver solver;
    double weight;  ///< The share of the whole volume that one of its cells stands for.
  };

  explicit BrittleModel(const BrittleSettings& settings) : settings_(settings) {}

  [[nodiscard]] std::vector<std::unique_ptr<Grid>>& grids() { return grids_; }
  [[nodiscard]] const Grid& grid(std::size_t number) const { return *grids_[number]; }
  /// The share of the whole load that the last step had.
  [[nodiscard]] double loadFactor() const { return course_.shown; }

  /// As `SecantSolver::aimAt`.
  virtual double aimAt(const StepLoad& load) = 0;
  /// Solves all grids under the whole load.
  [[nodiscard]] virtual bool solve(const SecantAccuracy& accuracy, int& iterations) = 0;
  [[nodiscard]] virtual MeanState reached() const = 0;
  /// After each step.
  virtual void keepCrack() = 0;
  [[nodiscard]] virtual Checkpoint::Parts ownState() = 0;

 private:
  /// Over all grids and ranks.
  double largest(const std::function<double(Grid&)>& visit);
  /// Sets the damage under a share of the load, and returns its growth.
  double grow(double factor, double mostGrowth);
  void findFactor(double slack);
  /// The share of the load to show for a step whose cracks have taken this much.
  double paidFactor(double taken);

  /// Plain data, so that a checkpoint can hold it.
  struct Course {
    MeanState reached;  ///< As shown.
    MeanState applied;
    double dissipated = 0, peak = 0;
    /// Shares of the load: that which gives the allowed growth, that which acts, and that which is shown.
    double critical = 1, factor = 1, shown = 1;
    double allowed = 1e-3, lastAllowed = 0;  ///< The growth of this step, and of the last if that was limited.
    /// Over the last few hurried steps: what the cracks took, and what the load gave.
    double taken = 0, given = 0;
    double owed = 0;  ///< What they took in all hurried steps, less what the curve shows.
    int stepsBelowPeak = 0;
  };

  BrittleSettings settings_;
  std::vector<std::unique_ptr<Grid>> grids_;
  Course course_;
  double firstFactor_ = 0;  ///< The share of the present load that the one before it was.
  bool settled_ = false, hurries_ = false;
};

}  // namespace tomomech
