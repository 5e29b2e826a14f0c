#pragma once
#include "physics/fracture/brittle_model.h"
#include "physics/fracture/openings.h"

namespace tomomech {

/// A specimen or a part whose own cells crack.
class BrittleGrid final : public BrittleModel {
 public:
  /// As for SecantSolver.
  BrittleGrid(const PlainCells& cells, const std::vector<Lame>& moduli, const Boundary& boundary,
              std::unique_ptr<DamageLaw> law, const BrittleSettings& settings, Mounting* mounting)
      : BrittleModel(settings), openings_(cells, boundary) {
    grids().push_back(std::make_unique<Grid>(cells, moduli, boundary, std::move(law), mounting, 1));
  }

  [[nodiscard]] double residual() const override { return grid(0).solver.residual(); }
  [[nodiscard]] const std::vector<double>& damage() const override { return grid(0).damage.committed(); }
  [[nodiscard]] double brokenLevel() const override { return grid(0).damage.traits().brokenLevel; }
  [[nodiscard]] std::vector<Facet> facets(const BreakSteps& broken) const override { return openings_.facets(broken); }

  void largestStresses(float* stresses) const override {
    grid(0).solver.largestStresses(stresses);
    for (float& stress : std::span(stresses, damage().size())) stress *= static_cast<float>(loadFactor());
  }

 private:
  double aimAt(const StepLoad& load) override { return grids()[0]->solver.aimAt(load.control, load.target); }
  [[nodiscard]] MeanState reached() const override { return grid(0).solver.reached(); }
  [[nodiscard]] Checkpoint::Parts ownState() override { return {openings_.state()}; }

  [[nodiscard]] bool solve(const SecantAccuracy& accuracy, int& iterations) override {
    Grid& own = *grids()[0];
    const bool found = own.solver.solve(own.damage, accuracy);
    iterations += own.solver.iterations();
    return found;
  }

  void keepCrack() override {
    openings_.record(damage(), brokenLevel(), [&](const Extent& node, int axis) {
      return static_cast<float>(loadFactor()) * grid(0).solver.opening(node, axis);
    });
  }

  Openings openings_;
};

}  // namespace tomomech
