#pragma once
#include "materials/boxels/majority.h"
#include "parallel/row_field.h"
#include "physics/limit_load/resistance.h"
#include "solvers/preconditioners/green_preconditioner.h"

namespace tomomech {

/// The cheapest crack surface of a given mean normal, by the damped ADMM of Ernesti and Schneider 2022.
/// A specimen's cut parts its two ends, and is free to leave through its sides.
class MinimumCut {
 public:
  /// `resistances` has an entry for each material, empty space first.
  MinimumCut(const PlainCells& cells, std::vector<Resistance> resistances, const Boundary& boundary);

  /// `normal` has unit length. A specimen's lies along its axis.
  Bracket solve(const std::array<double, 3>& normal, const AdmmRule& rule, const SolveObserver& observe);

  /// Writes the share of a whole crack that each cell holds, and NaN where it is empty or below `least` of the most.
  void writeSurface(const std::string& path, double least) const;

 private:
  /// A run of faces along x, the cells on their two sides, and the weights of those. A mirror counts one cell twice.
  struct FaceRun {
    Extent face, below, above;
    Index count;
    float belowWeight, aboveWeight;
  };
  enum Sum : std::uint8_t { kCost, kFlow, kMismatch, kFlowSquares, kCutSquares, kSums };

  template <class Visit>
  void forFaceRuns(const Visit& visit) const;
  void start();
  void findCorrection();
  void solvePotential();
  void updatePack(const Extent& cell, float nextPenalty, std::array<Floats, kSums>& sums);
  void limitAnisotropic(const Extent& cell, const std::array<Floats, 6>& cut, const std::array<Floats, 6>& trial,
                        std::array<Floats, 6>& flow, Floats& cost) const;

  const PlainCells& cells_;
  std::vector<Resistance> resistances_;  ///< In units of `unit_`.
  Boundary boundary_;
  Spacing spacing_{};  ///< In units of the shortest edge.
  double unit_ = 0, toughest_ = 1;
  bool anisotropic_ = false;
  std::array<float, 3> normal_{};
  float penalty_ = 1;
  /// The flow v (0 to 5), the cut less v over the penalty (6 to 11), and the isotropic resistance (12).
  RowField state_;
  RowField faces_;  ///< On each cell's lower faces, and on the faces after the last cells.
  Slab slab_;
  NodalField<float, 1> potential_;
  GreenPreconditioner<float, 1> poisson_;
};

}  // namespace tomomech
