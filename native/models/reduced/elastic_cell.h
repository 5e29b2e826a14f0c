#pragma once
#include "solvers/krylov/conjugate_gradient.h"
#include "solvers/nonlinear/equilibrium.h"

namespace tomomech {

/// Elastic solves under an eigenstress, on the very elements of a load history. Each cell must hold one material.
class ElasticCell final : Operator<Unknowns<float>>, Preconditioner<Unknowns<float>> {
 public:
  /// Both get a solid cell and its offset, one after another.
  using Eigenstress = std::function<Vector<6>(const Extent&, Index)>;
  using Visitor = std::function<void(const Extent&, Index, const Vector<6>& strain)>;

  /// The phases and materials must outlive it. `tolerance` bounds the unbalanced stress over the one that is applied.
  ElasticCell(const CellPhases& phases, const Materials& materials, const SchemeSettings& scheme, double tolerance);

  [[nodiscard]] const Extent& size() const { return phases_.cells(); }
  /// Of each cell. Solids count from 1.
  [[nodiscard]] const std::vector<std::uint16_t>& materials() const { return materials_; }
  /// So far.
  [[nodiscard]] int solves() const { return solves_; }
  /// The fluctuation of the last solve.
  [[nodiscard]] const NodalField<float, 3>& displacements() const { return solution_.field; }

  /// Solves, and shows `visit` the strain of each solid cell. Throws if the solve does not converge.
  void solve(const Vector<6>& meanStrain, const Eigenstress& eigenstress, const Visitor& visit);

 private:
  double apply(Unknowns<float>& direction, Unknowns<float>& forces) override;
  double precondition(const Unknowns<float>& forces, Unknowns<float>& correction) override;
  double addEigenforces(const Eigenstress& eigenstress);
  void balance(double energy);
  void visitStrains(const Vector<6>& meanStrain, const Visitor& visit);

  const CellPhases& phases_;
  double tolerance_;
  std::vector<std::uint16_t> materials_;
  Equilibrium<float> equilibrium_;
  Unknowns<float> solution_, forces_, direction_, work_;
  PointRows<float> rows_;
  Reference reference_{};
  int solves_ = 0;
};

}  // namespace tomomech
