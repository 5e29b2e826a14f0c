#pragma once
// Factorisations of small, dense matrices. Each takes seconds to compile, so it is compiled here alone.
#include <Eigen/Core>

namespace tomomech {

/// By an LU factorisation. Where there is none, it is not finite.
Eigen::Matrix<double, 6, 6> inverseOf(const Eigen::Matrix<double, 6, 6>& matrix);

/// By an LU factorisation.
Eigen::VectorXd solveLinear(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& side);

/// For normal equations, which may be singular, by an LDLᵀ factorisation.
Eigen::VectorXd solveSymmetric(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& side);

/// The rising eigenvalues of a symmetric matrix, with the unit eigenvectors as columns. NaN if they cannot be found.
struct Eigenpairs {
  Eigen::Vector3d values;
  Eigen::Matrix3d vectors;
};
Eigenpairs eigenpairsOf(const Eigen::Matrix3d& matrix);

}  // namespace tomomech
