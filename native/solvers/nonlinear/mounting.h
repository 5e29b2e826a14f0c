#pragma once
#include <functional>
#include <memory>

#include "discretisation/elements/linear_operator.h"
#include "solvers/linear/nodal_conditions.h"
#include "solvers/nonlinear/unknowns.h"
#include "solvers/stepping/path_follower.h"

namespace tomomech {

/// What holds a grid whose steps the sparse multigrid preconditions, in one process: the faces of its box, or the
/// fixtures of a part.
///
/// A part has no mean strain. Two elastic deformations take its place: that of the fixtures that move, and that of the
/// loads. The first two entries of `Unknowns::mean` are their amplitudes, and the field holds only the rest, on which
/// the loads do no work. So a path can prescribe a force, or the displacement that works with it, as it does a stress
/// or a strain.
class Mounting {
 public:
  /// The isotropic moduli of a cell by its offset, in MPa. Those of empty space are zero.
  using CellModuli = std::function<Lame(Index)>;

  /// Of the given displacements and of the given loads on the elastic part, for each cell, in MPa.
  struct Works {
    std::array<double, 2> own{};
    double coupling = 0;  ///< Of the loads, on the deformation that the fixtures cause.
  };

  /// The boundary of the grid counts only without `part`.
  Mounting(const Extent& cells, const Discretisation& grid, const CellModuli& moduli,
           std::optional<NodalConditions> part);

  [[nodiscard]] bool isPart() const { return part_.has_value(); }
  [[nodiscard]] const Works& works() const { return works_; }
  /// Of each deformation at unit amplitude: its strain energy for each cell, twice, in MPa.
  [[nodiscard]] double modeStiffness() const { return meanShear_; }

  /// For each cell, the least share of its stiffness that it must keep when it breaks, or nothing without loads. A load
  /// on a node that broken cells alone hold would otherwise carry that node away, and the part would seem to have
  /// parted.
  [[nodiscard]] std::vector<float> remnants() const;

  /// From multiples of the given loads and of their elastic displacements to amplitudes and their forces, or back.
  [[nodiscard]] MeanState toAmplitudes(MeanState state, bool back = false) const;

  /// Builds the multigrid anew, once enough cycles have run on the old one to pay for that. The same cells must be
  /// empty.
  void restiffen(const CellModuli& moduli);

  /// The displacements of a part, with the two deformations added.
  template <class Real>
  void expand(const Unknowns<Real>& values, NodalField<Real, 3>& whole) const;
  /// The work of forces on each deformation, for each cell.
  template <class Real>
  [[nodiscard]] Vector<6> conjugate(const NodalField<Real, 3>& forces) const;

  /// As `Preconditioner::precondition`, for forces in `unit` MPa.
  template <class Real>
  double precondition(const NodalField<Real, 3>& forces, double unit, NodalField<Real, 3>& correction);
  /// The product of the last correction with the forces before its own. The cycle is not quite linear, so flexible CG
  /// needs this.
  [[nodiscard]] double overlap() const { return overlap_; }

 private:
  using Mode = NodalField<float, 3>;
  static constexpr int kCyclesPerBuild = 16;

  void build(const CellModuli& moduli);
  void findModes();
  /// Adds a multiple of the loads to the solver's forces.
  void addLoads(double factor);

  Extent cells_;
  Discretisation grid_;
  std::optional<NodalConditions> part_;
  double meanShear_ = 0;
  std::unique_ptr<MeshSolver> solver_;
  std::optional<MeshField> lastForces_;
  std::array<std::optional<Mode>, 2> modes_;
  Works works_;
  int cycles_ = 0;
  double overlap_ = 0;
};

}  // namespace tomomech
