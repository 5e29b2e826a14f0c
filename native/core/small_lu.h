#pragma once
#include <Eigen/Core>
#include <array>
#include <cmath>
#include <utility>

namespace tomomech {

/// The LU factors of a matrix of a few rows, with partial pivoting. Eigen's bring their blocked kernels for large
/// matrices along, which take seconds to compile for each size. A singular matrix gives solutions that are not finite.
template <int Size>
class SmallLu {
 public:
  explicit SmallLu(Eigen::Matrix<double, Size, Size> matrix) : factors_(std::move(matrix)) {
    for (int step = 0; step < Size; ++step) {
      int& pivot = pivots_[step] = step;
      for (int row = step + 1; row < Size; ++row) {
        if (std::abs(factors_(row, step)) > std::abs(factors_(pivot, step))) pivot = row;
      }
      for (int column = 0; column < Size; ++column) std::swap(factors_(step, column), factors_(pivot, column));
      for (int row = step + 1; row < Size; ++row) {
        factors_(row, step) /= factors_(step, step);
        for (int column = step + 1; column < Size; ++column)
          factors_(row, column) -= factors_(row, step) * factors_(step, column);
      }
    }
  }

  /// Each column is a right-hand side.
  template <int Columns>
  [[nodiscard]] Eigen::Matrix<double, Size, Columns> solve(Eigen::Matrix<double, Size, Columns> sides) const {
    for (int column = 0; column < Columns; ++column) {
      for (int row = 0; row < Size; ++row) {
        std::swap(sides(row, column), sides(pivots_[row], column));
        for (int known = 0; known < row; ++known) sides(row, column) -= factors_(row, known) * sides(known, column);
      }
      for (int row = Size - 1; row >= 0; --row) {
        for (int known = row + 1; known < Size; ++known)
          sides(row, column) -= factors_(row, known) * sides(known, column);
        sides(row, column) /= factors_(row, row);
      }
    }
    return sides;
  }

 private:
  Eigen::Matrix<double, Size, Size> factors_;
  std::array<int, Size> pivots_{};
};

}  // namespace tomomech
