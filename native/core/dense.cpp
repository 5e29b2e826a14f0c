#include "core/dense.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "core/small_lu.h"

namespace tomomech {

Eigen::Matrix<double, 6, 6> inverseOf(const Eigen::Matrix<double, 6, 6>& matrix) {
  return SmallLu<6>(matrix).solve<6>(Eigen::Matrix<double, 6, 6>::Identity());
}

Eigen::VectorXd solveLinear(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& side) {
  return matrix.partialPivLu().solve(side);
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
