#pragma once
#include "physics/local_load/force_solver.h"

namespace tomomech {

/// One solved load. The model's unit of length is the shortest edge of the cells; what is written is in their own.
struct Response {
  const PlainCells& cells;
  const CellModel& model;
  const ForceSolver& solver;
  const std::vector<CellForce>& forces;
  Extent centre;
};

/// Over the solid cells, in shells about the load that are one shortest edge thick.
struct Decay {
  std::vector<double> squares, counts;  ///< The sums of the squared norm of the strain, and the numbers of cells.
  double peak = 0;                      ///< Of that norm.
};

/// Also writes four volumes of floats, with NaN in the pores: the norm of the strain, the von Mises stress, and the
/// sizes of the displacement and of the force.
Decay measureDecay(const Response& response, const std::array<std::string, 4>& paths);

/// Means over the places of one load, in a window that has the load at the cell size / 2. Its channels are the force,
/// displacement, strain (tensor components) and stress, and then for each phase its share, displacement and stress.
/// Displacements and strains are means over the solid, and NaN where there never was any.
class ShiftAverage {
 public:
  static constexpr int kForce = 0, kDisplacement = 3, kStrain = 6, kStress = 12, kPhases = 18, kPhaseChannels = 10;

  /// `phases` gives the phase, from 0, of each material from 1.
  ShiftAverage(const std::string& path, const Extent& window, std::vector<int> phases);

  void add(const Response& response);
  /// Turns the sums into means. Call it once.
  void finish();

 private:
  std::vector<int> phases_;
  Volume sums_;
  double shifts_ = 0;
};

/// An offset of a nonlocal kernel, and its 3×3 matrix in each function of the basis.
struct Bond {
  Extent offset;
  Spacing direction;
  std::vector<double> weights;  ///< Each is one function for the part along the direction, and one for that across.
};

/// The products among L_k[u] = Σ K_k (u(x + z) − u(x)), for each function of the basis, and then the force. They are
/// summed over the cells of an average whose bonds lie in its window, which goes round along the `periodic` axes.
/// Only every `stride`-th cell along each axis counts.
std::vector<std::vector<double>> kernelProducts(const Volume& average, const std::vector<Bond>& bonds,
                                                const std::array<bool, 3>& periodic, Index stride);

}  // namespace tomomech
