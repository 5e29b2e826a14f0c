#pragma once
#include <cstdint>
#include <vector>

#include "solvers/stepping/checkpoint.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

/// A square of the crack's surface, with the edges of a cell. Lengths are in cells, from the grid's first corner.
struct Facet {
  std::array<float, 3> centre;
  float axis;   ///< Of its normal.
  float solid;  ///< The share of it that lies in the solid.
  float step;   ///< The one in which it opened, counted from 1.
};

/// For each cell, the step in which it broke, counted from 1; or zero.
using BreakSteps = std::vector<std::uint32_t>;

struct CommittedStep {
  MeanState reached;
  double dissipated;  ///< By the cracks so far, for each volume, in MPa.
  /// How much of the way to the load is done. It stays below 1 while a crack grows under less than the whole load.
  double share;
  bool isSettled = true;  ///< False if it was accepted although its passes or its equilibrium had not converged.
};

/// The two halves of a staggered step: equilibrium at frozen damage, and damage at frozen strain. Fields
/// and facets are those of this rank's slab.
class CrackModel {
 public:
  enum class Pass : std::uint8_t { again, settled, failed };

  CrackModel() = default;
  CrackModel(const CrackModel&) = delete;
  CrackModel& operator=(const CrackModel&) = delete;
  virtual ~CrackModel() = default;

  /// Starts from the committed state, with a guess of the damage. If `isShortest`, a shorter step would not help.
  virtual void begin(const StepLoad& load, bool isShortest) = 0;
  /// Adds its iterations to the count. False if it finds no equilibrium.
  [[nodiscard]] virtual bool equilibrate(int& iterations) = 0;
  /// `pass` counts from 0. After a failure the step is tried again, shorter.
  [[nodiscard]] virtual Pass updateDamage(int pass) = 0;
  virtual CommittedStep commit() = 0;
  virtual void abandon() = 0;

  /// The share of a path's step from which a shorter one would not help.
  [[nodiscard]] virtual double shortestStride() const { return 1.0 / 256; }
  /// Of the last equilibrium.
  [[nodiscard]] virtual double residual() const = 0;
  /// For each cell, from 0 to 1, as committed.
  [[nodiscard]] virtual const std::vector<double>& damage() const = 0;
  /// The damage from which a cell counts as cracked.
  [[nodiscard]] virtual double brokenLevel() const = 0;
  virtual void largestStresses(float* stresses) const = 0;
  [[nodiscard]] virtual std::vector<Facet> facets(const BreakSteps& broken) const = 0;
  /// All that the next step depends on.
  virtual Checkpoint::Parts state() = 0;
};

}  // namespace tomomech
