#include "models/mean_field/newton.h"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/LU>

namespace tomomech {
namespace {

constexpr int kIterationLimit = 30;
/// Stiff phases let the residual rise on the way to the solution, so the first steps are taken whole.
constexpr int kTrustedSteps = 4;
constexpr int kMostHalvings = 6;
/// Above this many unknowns, iterating is quicker than factorising.
constexpr Eigen::Index kLargestDirect = 60;
/// An unknown beyond this is a flow without end.
constexpr double kLargestUnknown = 1e3;

Eigen::VectorXd newtonStep(const Eigen::MatrixXd& jacobian, const Eigen::VectorXd& residual) {
  if (residual.size() <= kLargestDirect) return -solveLinear(jacobian, residual);
  Eigen::BiCGSTAB<Eigen::MatrixXd, Eigen::IdentityPreconditioner> solver(jacobian);
  solver.setTolerance(1e-3);
  return -solver.solve(residual);
}

}  // namespace

bool solveEquations(const Equations& equations, Eigen::VectorXd& unknowns) {
  Eigen::VectorXd residual(unknowns.size());
  Eigen::MatrixXd jacobian(unknowns.size(), unknowns.size());
  const auto evaluate = [&] {
    return unknowns.allFinite() && unknowns.lpNorm<Eigen::Infinity>() < kLargestUnknown &&
           equations.evaluate(unknowns, residual) && residual.allFinite();
  };
  if (!evaluate()) return false;
  const double first = residual.norm();
  for (int iteration = 0; iteration < kIterationLimit; ++iteration) {
    const double before = residual.norm();
    if (before <= equations.tolerance * std::min(1.0, unknowns.norm() + first) + equations.noise) return true;
    if (!equations.differentiate(jacobian)) return false;
    Eigen::VectorXd step = newtonStep(jacobian, residual);
    unknowns += step;
    for (int halvings = 0;; ++halvings) {
      if (evaluate() && (iteration < kTrustedSteps || residual.norm() < before || halvings == kMostHalvings)) break;
      if (halvings == kMostHalvings) return false;
      step /= 2;
      unknowns -= step;
    }
  }
  return false;
}

}  // namespace tomomech
