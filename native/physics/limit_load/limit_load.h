#pragma once
#include "discretisation/green/green_operator.h"
#include "materials/boxels/majority.h"
#include "physics/limit_load/admm.h"

namespace tomomech {

/// Six entries in the order xx, yy, zz, yz, xz, xy, the last three times √2.
using Mandel = std::array<double, 6>;

/// The stresses with (mean stress / pressure)² + (norm of the deviator / shear)² ≤ 1, in MPa. Both are zero for a pore.
/// `pressure` is infinite for a von Mises solid, and both are for a rigid one.
struct StrengthDomain {
  double pressure = 0, shear = 0;
};

struct LimitLoading {
  /// Of unit length: the mean strain rate, or the stress that is raised until the cell collapses.
  Mandel direction;
  bool isStress;
  Mandel held;  ///< With a stress: what the cell carries besides.
};

struct Collapse {
  /// The power of the mean stress, and the mean dissipation, each less the power of the held stress.
  Bracket power;
  Mandel stress, rate;
  bool unbounded;
};

/// Limit analysis of a periodic cell by an augmented Lagrangian (Bignonnet, Hassen and Dormieux 2016).
class LimitLoad {
 public:
  /// `penalty` is the shear modulus of the reference solid, in MPa. It changes the result only with a tabulated
  /// operator.
  LimitLoad(const PlainCells& cells, std::vector<StrengthDomain> domains, GreenKind kind,
            std::optional<double> penalty);

  /// Starts from the fields of the last solve.
  Collapse solve(const LimitLoading& loading, const AdmmRule& rule, const SolveObserver& observe);

  /// Writes the norm of the strain rate in the first `size` cells, and NaN where they are empty.
  void writeMechanism(const std::string& path, const Extent& size) const;

 private:
  enum Sum : std::uint8_t { kStress = 0, kRate = 6, kPower = 12, kMismatch, kChange, kSums };

  [[nodiscard]] Mandel meanRate(const LimitLoading& loading) const;
  void applyGreen();
  void updatePack(const Extent& cell, const std::array<float, 6>& mean, std::array<Floats, kSums>& sums);
  void limitElliptic(const Extent& cell, const Floats& pressure, const Floats& deviator, Floats& keptPressure,
                     Floats& keptDeviator) const;

  const PlainCells& cells_;
  std::vector<StrengthDomain> domains_;  ///< In units of `unit_`, as are all stresses and moduli.
  double unit_, strongest_ = 1;
  bool elliptic_ = false, hasGap_;
  float shear_, bulk_;
  Mandel stress_{}, rate_{};  ///< Means of the fields.
  /// The stress (0 to 5), the strain rate (6 to 11), and the largest norm of the deviator (12).
  RowField state_;
  Slab slab_;
  NodalField<float, 6> work_;  ///< Between iterations: the stress less that of the reference solid.
  SlabTransform<float, 6> transform_;
  GreenOperator green_;
};

}  // namespace tomomech
