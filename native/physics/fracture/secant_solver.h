#pragma once
#include "materials/boxels/majority.h"
#include "parallel/row_field.h"
#include "physics/fracture/damage_laws.h"
#include "solvers/nonlinear/unknowns.h"
#include "solvers/preconditioners/green_preconditioner.h"
#include "solvers/stepping/checkpoint.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

/// The equilibrium of damaged isotropic cells, at frozen damage. It needs no tangent and no history, so it runs on the
/// element kernel of the linear solver. Its solution is proportional to the load. Cells and nodes are those of
/// this rank's slab.
class SecantSolver final : Operator<Unknowns<float>>, Preconditioner<Unknowns<float>> {
 public:
  /// `moduli` has an entry for each material, in MPa. The cells must outlive the solver.
  SecantSolver(const PlainCells& cells, const std::vector<Lame>& moduli, const Boundary& boundary,
               const DamageLaw::Traits& traits);

  /// Scales the last solution to the new load. Returns the share of that load which the last one was.
  double aimAt(const MixedControl& control, const MeanState& target);

  /// Goes on from the last solution, until the error's energy is `tolerance`² of the whole. False if it does not.
  [[nodiscard]] bool solve(const std::vector<double>& damage, double tolerance, int iterationLimit);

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
  /// Sets the moduli, in which a cell that has shrunk keeps its bulk modulus, and the energy.
  void degrade(const std::vector<double>& damage);
  /// Leaves the forces, with the mean stress as their mean. Returns their product with the values, for each cell.
  double apply(Unknowns<float>& values, Unknowns<float>& forces) override;
  double precondition(const Unknowns<float>& forces, Unknowns<float>& correction) override;
  [[nodiscard]] bool iterate(double product, double enough, int iterationLimit);

  const PlainCells& cells_;
  DamageLaw::Traits traits_;
  Lame reference_;  ///< Its shear modulus is the unit of the moduli and the forces.
  Discretisation grid_;
  Slab slab_;
  RowField moduli_;
  std::unique_ptr<LinearOperator<float, 3>> stiffness_;
  GreenPreconditioner<float, 3> preconditioner_;
  Unknowns<float> solution_, imbalance_, direction_, work_;
  std::vector<float> energy_;
  MixedControl control_;
  Matrix<6> compliance_ = Matrix<6>::Zero();
  MeanState target_, reached_;
  int iterations_ = 0;
  double residual_ = 0;
};

}  // namespace tomomech
