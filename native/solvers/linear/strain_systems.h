#pragma once
#include <memory>

#include "discretisation/spectral/strain_space.h"
#include "solvers/krylov/iteration.h"
#include "solvers/linear/method.h"

namespace tomomech {

/// Equations for the strain under the load of a space. As it stands, that of least energy: the unknown is the strain
/// less its prescribed mean, and the force is the unbalanced stress.
class StrainSystem : public LinearSystem {
 public:
  explicit StrainSystem(const StrainSpace& space) : space_(space) {}

  [[nodiscard]] Index length() const override { return space_.length(); }
  double evaluate(Constants unknowns, Variables forces) override;
  void apply(Constants unknowns, Variables forces) override;
  [[nodiscard]] double dot(Constants left, Constants right) const override { return space_.dot(left, right); }

  /// Turns zeros into the first iterate.
  virtual void start(Variables /*unknowns*/) const {}
  /// The whole strain and the stress that the unknowns stand for.
  virtual void fields(Constants unknowns, Variables strain, Variables stress);
  /// Whether the solution is the compatible strain of least energy in the space.
  [[nodiscard]] virtual bool isVariational() const { return true; }

  /// Overwrites `stress`, and returns the size of the energy.
  double respond(Constants strain, Variables stress) const;  // NOLINT(modernize-use-nodiscard): few need the size.

 protected:
  /// Leaves the unbalanced part of a stress.
  virtual void imbalance(Variables stress) const { space_.project(stress); }

  const StrainSpace& space_;
};

/// For the equation `defect` it is the system of least energy, which `iterate` then squares.
std::unique_ptr<StrainSystem> makeStrainSystem(const StrainSpace& space, const Method& method);

}  // namespace tomomech
