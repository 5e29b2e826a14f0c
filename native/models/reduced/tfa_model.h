#pragma once
#include <memory>

#include "models/mean_field/newton.h"
#include "models/reduced/reduction.h"

namespace tomomech {

/// A trained transformation field analysis (Sepe, Marfia and Sacco 2013). Each point runs the law of its solid on the
/// strain in the modes, and the unknowns are the inelastic strains that these leave in the modes.
class TfaModel final : public FastModel {
 public:
  /// `laws` starts with a null for empty space. `influences` is as `measureInfluences` writes it.
  TfaModel(Reduction reduction, std::vector<std::unique_ptr<Law<6>>> laws, const double* influences);

  std::optional<MeanState> solve(const StepLoad& load) override;
  void commit() override;
  [[nodiscard]] std::vector<PhaseMean> phases() const override;
  /// After a commit.
  [[nodiscard]] ReducedState state() const;

 private:
  /// Of the points of one subset.
  struct Points {
    std::vector<double> committed, trial;
    std::vector<Matrix<6>> tangents;
    /// The sum over the steps of d ⊗ d / |d|, where d is the step of the inelastic strain in the modes.
    Eigen::MatrixXd travel;
  };
  /// A row for each mode.
  using PointModes = Eigen::Map<const Eigen::Matrix<double, Eigen::Dynamic, 6>>;

  [[nodiscard]] const Law<6>& lawOf(Index subset) const { return *laws_[reduction_[subset].solid + 1]; }
  [[nodiscard]] PointModes modesAt(Index subset, Index point) const;
  [[nodiscard]] double accumulatedAt(Index subset, Index point) const;
  void setControl(const MixedControl& control);
  bool evaluate(const StepLoad& load, const Eigen::VectorXd& inelastic, Eigen::VectorXd& residual);
  bool respond(Index subset, const Increment& increment, Eigen::VectorXd& residual);
  [[nodiscard]] Eigen::MatrixXd slopeOf(Index subset) const;

  Reduction reduction_;
  std::vector<std::unique_ptr<Law<6>>> laws_;
  Eigen::MatrixXd influences_;
  Eigen::MatrixXd stresses_;  ///< The mean stress of a unit of each cause.
  std::vector<Points> points_;
  Predictor predictor_;
  std::optional<MixedControl> control_;
  Matrix<6> compliance_ = Matrix<6>::Zero();
  Eigen::MatrixXd coupling_;  ///< What the modes do to each other, with the free mean strains following them.
  Eigen::VectorXd causes_, effects_;
};

}  // namespace tomomech
