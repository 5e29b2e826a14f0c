#pragma once
#include <memory>

#include "jobs/read_grid.h"
#include "jobs/read_part.h"
#include "physics/fracture/crack_model.h"
#include "physics/fracture/damage_laws.h"
#include "solvers/nonlinear/material_points.h"

namespace tomomech {

/// The model of a `fracture` job, with all that it refers to.
class CrackSetup {
 public:
  explicit CrackSetup(const FractureJob& job);

  [[nodiscard]] const PlainCells& cells() const { return cells_; }
  [[nodiscard]] CrackModel& model() { return *model_; }
  [[nodiscard]] const std::optional<LoadedPart>& part() const { return part_; }
  /// How often a step that fails may be halved. Without a history, a shorter step is hardly easier.
  [[nodiscard]] int mostCuts() const { return phases_ ? 12 : 2; }

 private:
  void build(const FractureJob& job, const protocol::CrackModelPhaseField& model);
  void build(const FractureJob& job, const protocol::CrackModelGradientDamage& model);
  void build(const FractureJob& job, const protocol::CrackModelDecohesion& model);
  void build(const FractureJob& job, const protocol::CrackModelDuctile& model);
  void buildBrittle(const FractureJob& job,
                    const std::function<std::unique_ptr<DamageLaw>(const PlainCells&, bool periodic)>& makeLaw);
  /// Nothing, where the FFT preconditions.
  Mounting* mount(const FractureJob& job, double hourglass, const Mounting::CellModuli& moduli);
  /// For the solver of the load steps.
  void describePhases(const FractureJob& job);

  Boundary boundary_;
  PlainCells cells_;
  std::optional<PlainCells> microstructure_;
  std::optional<LoadedPart> part_;
  std::optional<Mounting> mounting_;
  std::optional<CellPhases> phases_;
  Materials materials_;
  std::unique_ptr<CrackModel> model_;
};

}  // namespace tomomech
