#pragma once
#include "physics/fracture/brittle_model.h"
#include "physics/fracture/openings.h"

namespace tomomech {

/// A periodic cell of a microstructure. Its cells must outlive the model.
struct Microstructure {
  const PlainCells& cells;
  std::vector<Lame> moduli;
  std::function<std::unique_ptr<DamageLaw>()> makeLaw;
};

/// A coarse part, each of whose elements owns a cell of a microstructure that cracks (Moos 2013, section 5.3). The
/// strain at the element's centre is the mean strain of its cell, and the cells are solved in parallel.
///
/// An element keeps a secant stiffness, which each answer of its cell corrects by the update of BFGS, so the cell needs
/// no solves for a tangent. Loads and displacements are multiples of the given ones, as Mounting has them.
class TwoScaleModel final : public BrittleModel {
 public:
  /// `shares` has the part of each of the part's materials that is filled with the microstructure.
  TwoScaleModel(const PlainCells& cells, const std::vector<double>& shares, NodalConditions conditions,
                const Microstructure& microstructure, const BrittleSettings& settings);

  [[nodiscard]] const Mounting::Works& works() const { return works_; }
  /// From amplitudes whose product is the energy of a cell, in MPa, to multiples of the given loads.
  [[nodiscard]] MeanState toAmplitudes(MeanState state, bool back = false) const;

  [[nodiscard]] double residual() const override { return residual_; }
  /// The share of its stiffness that each element has lost along its strain, at the most.
  [[nodiscard]] const std::vector<double>& damage() const override { return lost_; }
  [[nodiscard]] double brokenLevel() const override { return 0.9; }
  void largestStresses(float* stresses) const override;
  [[nodiscard]] std::vector<Facet> facets(const BreakSteps& broken) const override { return openings_.facets(broken); }

 private:
  struct Element {
    Extent cell;
    double share;
    Matrix<6> stiffness;
    Vector<6> strain;  ///< Under the whole load.
  };

  double aimAt(const StepLoad& load) override;
  [[nodiscard]] bool solve(const SecantAccuracy& accuracy, int& iterations) override;
  [[nodiscard]] MeanState reached() const override { return reached_; }
  void keepCrack() override;
  [[nodiscard]] Checkpoint::Parts ownState() override;

  void findIntactStiffness(int iterationLimit);
  /// Sets the displacements and the strains. Returns the works of the given loads on the part as it now is.
  [[nodiscard]] std::optional<Mounting::Works> solvePart();
  /// Returns how far the stiffnesses were off, as a share of the stresses.
  [[nodiscard]] std::optional<double> solveCells(const SecantAccuracy& accuracy, int& iterations);

  const PlainCells& cells_;
  NodalConditions conditions_;
  Slab slab_;
  NodalField<float, 3> displacements_;
  Openings openings_;
  std::vector<Element> elements_;
  std::vector<double> lost_;
  Matrix<6> intact_ = Matrix<6>::Zero();
  Mounting::Works works_;
  double load_ = 1, residual_ = 0;
  MeanState reached_;
};

}  // namespace tomomech
