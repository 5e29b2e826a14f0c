#pragma once
#include <memory>

#include "physics/fracture/crack_model.h"
#include "jobs/plain_cells.h"
#include "solvers/nonlinear/material_points.h"

namespace tomomech {

/// The model of a `fracture` job of app/engine/crack-jobs.ts, with all that it refers to.
class CrackSetup {
 public:
  explicit CrackSetup(const Json& job);

  [[nodiscard]] const PlainCells& cells() const { return cells_; }
  [[nodiscard]] CrackModel& model() { return *model_; }
  /// How often a step that fails may be halved. Without a history, a shorter step is hardly easier.
  [[nodiscard]] int mostCuts() const { return phases_ ? 12 : 2; }

 private:
  [[nodiscard]] std::unique_ptr<CrackModel> readBrittle(const Json& job) const;
  std::unique_ptr<CrackModel> readDecohesion(const Json& job);

  PlainCells cells_;
  Boundary boundary_;
  std::optional<CellPhases> phases_;
  Materials materials_;
  std::unique_ptr<CrackModel> model_;
};

}  // namespace tomomech
