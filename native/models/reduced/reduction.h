#pragma once
#include "models/reduced/subsets.h"

namespace tomomech {

/// The subsets of a cell with their solids, and the order of a reduced model's numbers.
///
/// Its causes are the mean strain (6), the temperature change (1), and the inelastic strain in each mode of each
/// subset. Its effects are the strain in each of those modes, and then the mean strain (6) of each subset.
class Reduction {
 public:
  static constexpr Index kThermalLoad = 6, kLoads = 7;

  Reduction(std::vector<TfaSolid> solids, std::vector<Subset> subsets)
      : solids_(std::move(solids)), subsets_(std::move(subsets)) {
    for (Index subset = 0; subset < count(); ++subset) firstModes_.push_back(firstModes_.back() + modes(subset));
  }

  [[nodiscard]] Index count() const { return std::ssize(subsets_); }
  [[nodiscard]] const Subset& operator[](Index subset) const { return subsets_[subset]; }
  [[nodiscard]] const TfaSolid& solidOf(Index subset) const { return solids_[subsets_[subset].solid]; }
  [[nodiscard]] Index modes(Index subset) const { return subsets_[subset].modes.cols(); }

  /// Of all subsets.
  [[nodiscard]] Index modes() const { return firstModes_.back(); }
  [[nodiscard]] Index firstMode(Index subset) const { return firstModes_[subset]; }
  [[nodiscard]] Index causes() const { return kLoads + modes(); }
  [[nodiscard]] Index effects() const { return meanStrainAt(count()); }
  [[nodiscard]] Index meanStrainAt(Index subset) const { return modes() + 6 * subset; }

 private:
  std::vector<TfaSolid> solids_;
  std::vector<Subset> subsets_;
  std::vector<Index> firstModes_{0};
};

/// All that the fields of one step follow from.
struct ReducedState {
  static constexpr Index kPatterns = 5;

  Eigen::VectorXd causes;
  /// Each column holds an amplitude for every mode. The accumulated strain in a cell is the norm of all their tensors.
  Eigen::MatrixXd patterns;
};

}  // namespace tomomech
