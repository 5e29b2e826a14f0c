#pragma once
#include "materials/boxels/majority.h"
#include "parallel/bfloat16_field.h"
#include "parallel/row_field.h"
#include "physics/fracture/damage_field.h"
#include "solvers/nonlinear/mounting.h"
#include "solvers/preconditioners/green_preconditioner.h"
#include "solvers/stepping/checkpoint.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

struct SecantAccuracy {
  double tolerance;  ///< The error's energy is to be the square of this, as a share of the whole.
  /// If above zero, it is also enough that the error has fallen to this share of the first. Cracks that close on the
  /// way are then left to the next solve.
  double reduction;
  int iterationLimit;
};

/// The equilibrium of damaged isotropic cells, at frozen damage. It needs no tangent and no history, so it runs on the
/// element kernel of the linear solver. Its solution is proportional to the load. Cells and nodes are those of
/// this rank's slab.
class SecantSolver final : Operator<Unknowns<float>>, Preconditioner<Unknowns<float>> {
 public:
  /// `moduli` has an entry for each material, in MPa. The cells must outlive the solver, and so must
  /// `mounting`, whose multigrid then takes the place of the FFT.
  SecantSolver(const PlainCells& cells, const std::vector<Lame>& moduli, const Boundary& boundary,
               const DamageLaw::Traits& traits, Mounting* mounting = nullptr);

  /// Scales the last solution to the new load. Returns the share of that load which the last one was.
  double aimAt(const MixedControl& control, const MeanState& target);

  /// Starts a step with a guess: this share of the last step's change.
  void predict(double onward);
  /// Goes on from the last solution. False if it does not converge.
  [[nodiscard]] bool solve(const DamageField& damage, const SecantAccuracy& accuracy);

  [[nodiscard]] int iterations() const { return iterations_; }
  [[nodiscard]] double residual() const { return residual_; }
  [[nodiscard]] const MeanState& reached() const { return reached_; }
  /// For each cell, the part of the undamaged energy that drives damage, in MPa.
  [[nodiscard]] const std::vector<float>& energy() const { return energy_; }
  /// Writes one for each cell, in MPa.
  void largestStresses(float* stresses) const;
  /// How far the ends of the edge from a node along an axis have moved apart, in shortest edges.
  [[nodiscard]] float opening(const Extent& node, int axis) const;

  [[nodiscard]] Checkpoint::Parts state();

 private:
  [[nodiscard]] std::array<Floats, 6> strainAt(const Extent& cell) const;
  /// Makes `displacements_` those of the solution.
  void showSolution();
  /// Sets the moduli, in which a cell that has shrunk keeps its bulk modulus. Returns whether any have changed.
  bool degrade(const DamageField& damage);
  void refreshPreconditioner();
  void findEnergy();
  /// Notes the mean stress and strain, and returns the energy that errors are measured by.
  double measure(double energy);
  /// Leaves the forces, with the mean stress as their mean. Returns their product with the values, for each cell.
  double apply(Unknowns<float>& values, Unknowns<float>& forces) override;
  double precondition(const Unknowns<float>& forces, Unknowns<float>& correction) override;
  /// Lowers `energy`, which is the solution times its forces, with each step.
  [[nodiscard]] bool iterate(double enough, int iterationLimit, double& energy);

  const PlainCells& cells_;
  DamageLaw::Traits traits_;
  Lame reference_;  ///< Its shear modulus is the unit of the moduli and the forces.
  Discretisation grid_;
  Slab slab_;
  RowField moduli_;
  std::unique_ptr<LinearOperator<float, 3>> stiffness_;
  Mounting* mounting_;
  bool isPart_;
  GreenPreconditioner<float, 3> preconditioner_;
  Bfloat16Field<float> jacobi_;
  Unknowns<float> solution_, earlier_, imbalance_, direction_, work_;
  std::optional<Unknowns<float>> whole_;  ///< Of a part.
  const Unknowns<float>* displacements_ = &solution_;
  std::vector<float> energy_, shears_;
  std::vector<float> remnants_;  ///< As `Mounting::remnants`.
  Stretches worn_;               ///< Those whose moduli may not be the intact ones.
  MixedControl control_;
  Matrix<6> compliance_ = Matrix<6>::Zero();
  MeanState target_, reached_;
  int iterations_ = 0;
  double residual_ = 0, product_ = 0, lastProduct_ = 0;
};

}  // namespace tomomech
