#pragma once
#include "models/mean_field/mori_tanaka.h"

namespace tomomech {

class PorousTensors;

/// A von Mises solid with pores that change their volume, shape and orientation (Cheng et al. 2017).
/// Normal strains are changes of length over the first length, and stresses are Cauchy's. There is no rate effect.
///
/// The rates are integrated by the Runge–Kutta rule of fourth order, since a cycle's ratcheting is a hundredth of its
/// swing. A step is split where it reaches the yield surface.
class PorousCyclic final : public FastModel {
 public:
  PorousCyclic(const Lame& elastic, PlasticFlow flow, double porosity, const Ellipsoid& pore);

  std::optional<MeanState> solve(const StepLoad& load) override;
  void commit() override { committed_ = trial_; }
  [[nodiscard]] std::vector<PhaseMean> phases() const override;

  [[nodiscard]] double porosity() const { return committed_[kPorosity]; }
  /// Its radii rise.
  [[nodiscard]] Ellipsoid pore() const;

 private:
  using State = Eigen::VectorXd;
  /// Where the parts of a state start. The strain of the solid is a logarithmic one.
  static constexpr int kStrain = 0, kStress = 6, kShape = 12, kSolidStrain = 18, kPorosity = 24, kAccumulated = 25,
                       kBackStresses = 26;

  [[nodiscard]] static Vector<6> backStress(const State& state);
  [[nodiscard]] double excess(const State& state) const;
  [[nodiscard]] State rate(const State& state, const MeanState& change, bool flows, double relief = 0) const;
  [[nodiscard]] State internalFlow(const State& state, const PorousTensors& tensors, const Vector<6>& direction) const;
  [[nodiscard]] State integrate(const State& start, const MeanState& change, double share, bool flows);
  [[nodiscard]] double findYield(const MeanState& change);
  [[nodiscard]] bool returnToSurface();

  Lame elastic_;
  PlasticFlow flow_;
  double growthFactor_;
  State committed_, trial_;
  MixedControl control_;
  double error_ = 0;  ///< Of the last integration, over what is allowed.
};

}  // namespace tomomech
