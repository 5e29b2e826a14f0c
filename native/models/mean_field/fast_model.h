#pragma once
#include <optional>
#include <vector>

#include "materials/laws/balance.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

/// Means over one solid.
struct PhaseMean : MeanState {
  double accumulated = 0;
  double yielded = 0;  ///< The share of it that has flowed.
  std::optional<Vector<6>> backStress;
};

/// A model of a whole microstructure with few unknowns. Its state changes only in `commit`.
class FastModel {
 public:
  FastModel() = default;
  FastModel(const FastModel&) = delete;
  FastModel& operator=(const FastModel&) = delete;
  virtual ~FastModel() = default;

  /// Nothing if the step has no answer, or is too long for an accurate one.
  virtual std::optional<MeanState> solve(const StepLoad& load) = 0;
  /// After a solve that gave an answer.
  virtual void commit() = 0;
  /// After a commit, in the order of the model's laws.
  [[nodiscard]] virtual std::vector<PhaseMean> phases() const = 0;
};

/// The tangent of the virgin material, and its stress without strain after a temperature change in K.
template <int Size>
std::pair<Matrix<Size>, Vector<Size>> responseAtRest(const Law<Size>& law, double temperatureChange = 0) {
  const std::vector<double> virgin(law.stateSize());
  std::vector<double> trial(virgin.size());
  std::pair<Matrix<Size>, Vector<Size>> response;
  if (!law.respond(Vector<Size>::Zero(), {0, 0, temperatureChange}, virgin.data(), trial.data(), response.second,
                   &response.first)) {
    throw std::invalid_argument("a law has no answer at rest");
  }
  return response;
}

/// How far a mean state is from the load, as a strain. `stiffness` is the order of magnitude of the moduli.
inline Vector<6> missOf(const StepLoad& load, const MeanState& state, double stiffness) {
  return load.control.heldPart(state.strain - load.target.strain) +
         load.control.freePart(state.stress - load.target.stress) / stiffness;
}

/// The derivative of `missOf`, from those of the strain and the stress.
inline Matrix<6> missSlope(const StepLoad& load, const Matrix<6>& strain, const Matrix<6>& stress, double stiffness) {
  Matrix<6> slope;
  for (int column = 0; column < 6; ++column) {
    slope.col(column) =
        load.control.heldPart(strain.col(column)) + load.control.freePart(stress.col(column)) / stiffness;
  }
  return slope;
}

}  // namespace tomomech
