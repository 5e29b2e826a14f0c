#pragma once
#include <functional>

#include "core/dense.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

/// Equations whose unknowns and residuals are both strains.
struct Equations {
  /// Returns false where the unknowns are not admissible.
  std::function<bool(const Eigen::VectorXd& unknowns, Eigen::VectorXd& residual)> evaluate;
  /// The Jacobian at the unknowns that were last evaluated.
  std::function<bool(Eigen::MatrixXd& jacobian)> differentiate;
  /// The residual may be this share of the unknowns and the first residual, and `noise` more.
  double tolerance = 1e-10;
  double noise = 1e-15;
};

/// Newton's method, for Jacobians that need not be symmetric. If it succeeds, it last evaluated the solution.
[[nodiscard]] bool solveEquations(const Equations& equations, Eigen::VectorXd& unknowns);

/// The unknowns of the last two steps, from which the next one starts.
class Predictor {
 public:
  explicit Predictor(Eigen::Index size) : last_(Eigen::VectorXd::Zero(size)), change_(last_) {}

  [[nodiscard]] const Eigen::VectorXd& last() const { return last_; }

  /// After a turn, a little way back lies inside the yield surface, where the tangent is surely the elastic one.
  [[nodiscard]] Eigen::VectorXd guess(const StepLoad& load) const {
    return last_ + (load.continuation > 0 ? load.continuation : -1e-3) * change_;
  }

  void extend(const Eigen::VectorXd& reached) {
    change_ = reached - last_;
    last_ = reached;
  }

 private:
  Eigen::VectorXd last_, change_;
};

}  // namespace tomomech
