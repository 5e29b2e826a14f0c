#pragma once
#include <functional>
#include <variant>

#include "discretisation/schemes/scheme.h"
#include "solvers/nonlinear/cell_law.h"
#include "solvers/nonlinear/phase_record.h"

namespace tomomech {

struct Materials {
  std::variant<Laws<6>, Laws<9>> laws;
  /// The axis across a sheet in plane stress, whose laws are all `PlaneStress`.
  std::optional<int> thinAxis;
  /// If any are given, a factor on the hourglass stiffness of the cells of each material.
  std::vector<double> hourglassShares{};
  /// If given, the share of its stress that damage has left to each cell. It may change between solves. All laws must
  /// then be radial, and each cell must hold one of them.
  const std::vector<float>* integrity = nullptr;
};

/// Totals over cells.
struct PointSums {
  Vector<9> stress = Vector<9>::Zero();
  double squares = 0;                         ///< Of the stress; or under the tangent, strain times stress.
  double bulk = 0, shear = 0, hourglass = 0;  ///< Of the tangent.
  bool admissible = true;

  void merge(const PointSums& other) {
    stress += other.stress;
    squares += other.squares;
    bulk += other.bulk;
    shear += other.shear;
    hourglass += other.hourglass;
    admissible = admissible && other.admissible;
  }
};

struct Evaluation {
  Vector<9> meanGradient;
  Increment increment;
  bool tangent;    ///< Whether to store the tangent.
  bool hourglass;  ///< Whether to take the stiffness of the hourglass modes from it.
};

/// Of the elastic shear modulus. Perfect plasticity would leave the hourglass modes no stiffness at all.
constexpr double kLeastHourglass = 1e-5;

/// The history, tangent and hourglass stiffness of every material point. Rows of cells are numbered as in CellPhases,
/// and different rows may be used from different threads.
template <class Real>
class MaterialPoints {
 public:
  /// Gets a cell's position along the row, and a record for each of its solids.
  using Recorder = std::function<void(Index, std::span<const PhaseRecord>)>;

  MaterialPoints() = default;
  MaterialPoints(const MaterialPoints&) = delete;
  MaterialPoints& operator=(const MaterialPoints&) = delete;
  virtual ~MaterialPoints() = default;

  [[nodiscard]] virtual bool isEmpty(Index row) const = 0;
  [[nodiscard]] virtual std::span<Real> history() = 0;
  /// For each cell, the shear modulus of its last tangent.
  [[nodiscard]] virtual std::span<const float> stiffnesses() const = 0;

  /// Replaces the gradients of the step's `change` by the stresses, each times its point's share of the cell, and its
  /// hourglass amplitudes by their forces. `before` holds the committed gradients. The history stays as it is.
  virtual void evaluate(Index row, const Evaluation& evaluation, PointRows<Real>& before, PointRows<Real>& change,
                        PointSums& sums) = 0;
  /// The same with the stored tangent.
  virtual void applyTangent(Index row, const Vector<9>& meanGradient, PointRows<Real>& change,
                            PointSums& sums) const = 0;
  /// Keeps the history of an evaluation that was admissible. It leaves the hourglass forces, and no stresses.
  virtual void commit(Index row, const Evaluation& evaluation, PointRows<Real>& before, PointRows<Real>& change,
                      const Recorder& record) = 0;
};

/// The arguments must outlive the points. Without `keepsTangent`, the tangent cannot be applied.
template <class Real>
std::unique_ptr<MaterialPoints<Real>> makeMaterialPoints(const CellPhases& phases, const Materials& materials,
                                                         const SchemeSettings& scheme, bool keepsTangent);

}  // namespace tomomech
