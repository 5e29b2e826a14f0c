#include "core/dense.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace tomomech {

Eigen::Matrix<double, 6, 6> inverseOf(const Eigen::Matrix<double, 6, 6>& matrix) { return matrix.inverse(); }

Eigen::MatrixXd solveLinear(const Eigen::MatrixXd& matrix, const Eigen::MatrixXd& sides) {
  return matrix.partialPivLu().solve(sides);
}

Eigen::VectorXd solveSymmetric(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& side) {
  return matrix.ldlt().solve(side);
}

Eigenpairs eigenpairsOf(const Eigen::Matrix3d& matrix) {
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(matrix);
  if (solver.info() != Eigen::Success) return {Eigen::Vector3d::Constant(NAN), Eigen::Matrix3d::Constant(NAN)};
  return {solver.eigenvalues(), solver.eigenvectors()};
}

}  // namespace tomomech
