#pragma once
#include <memory>

#include "materials/boxels/laminate.h"
#include "solvers/nonlinear/cell_phases.h"

namespace tomomech {

/// By material index. That of empty space is null.
template <int Size>
using Laws = std::vector<std::unique_ptr<Law<Size>>>;

/// What one solid of a cell carries.
template <int Size>
struct PhaseResponse {
  Vector<Size> strain, stress;
  const double* state;
};

/// The law of a cell's recipe, with a history for each of its solids.
template <int Size>
class CellLaw {
 public:
  CellLaw(const Laws<Size>& laws, const CellRecipe& recipe) : laws_(laws), recipe_(recipe) {}

  [[nodiscard]] int stateSize() const {
    int size = recipe_.normal ? 3 : 0;
    for (const Share& share : recipe_.solids) size += laws_[share.material]->stateSize();
    return size;
  }

  /// The shear modulus in the softest direction, before anything flows.
  [[nodiscard]] double elasticShear() const {
    double stiffness = 0;
    double compliance = 0;
    for (const auto [material, fraction] : recipe_.solids) {
      stiffness += fraction * laws_[material]->elasticPart().mu;
      compliance += fraction / laws_[material]->elasticPart().mu;
    }
    return recipe_.weakening.stress * recipe_.weakening.strain * (recipe_.normal ? 1 / compliance : stiffness);
  }

  /// As `Law::respond`. Unless it is null, `phases` gets an entry for each solid.
  [[nodiscard]] bool respond(const Vector<Size>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<Size>& stress, Matrix<Size>* tangent,
                             PhaseResponse<Size>* phases) const {
    const Weakening& weakening = recipe_.weakening;
    if (!mix(weakening.strain * strain, increment, committed, trial, stress, tangent, phases)) return false;
    stress *= weakening.stress;
    if (tangent != nullptr) *tangent *= weakening.stress * weakening.strain;
    for (std::size_t solid = 0; phases != nullptr && solid < recipe_.solids.size(); ++solid)
      phases[solid].stress *= weakening.stress;
    return true;
  }

 private:
  [[nodiscard]] bool mix(const Vector<Size>& strain, const Increment& increment, const double* committed, double* trial,
                         Vector<Size>& stress, Matrix<Size>* tangent, PhaseResponse<Size>* phases) const {
    const std::vector<Share>& solids = recipe_.solids;
    if (recipe_.normal) {
      const Laminate<Size> laminate(*laws_[solids[0].material], *laws_[solids[1].material], solids[0].fraction,
                                    Vector<3>(recipe_.normal->data()));
      LaminateDetails<Size> details;
      if (!laminate.resolve(strain, increment, committed, trial, stress, tangent, details)) return false;
      for (int phase = 0; phases != nullptr && phase < 2; ++phase) {
        phases[phase] = {details.strains[phase], details.stresses[phase], trial + laminate.stateOffset(phase)};
      }
      return true;
    }
    stress.setZero();
    if (tangent != nullptr) tangent->setZero();
    for (const auto [material, fraction] : solids) {
      const Law<Size>& law = *laws_[material];
      Vector<Size> own;
      Matrix<Size> slope;
      if (!law.respond(strain, increment, committed, trial, own, tangent == nullptr ? nullptr : &slope)) return false;
      stress += fraction * own;
      if (tangent != nullptr) *tangent += fraction * slope;
      if (phases != nullptr) *phases++ = {strain, own, trial};
      committed += law.stateSize();
      trial += law.stateSize();
    }
    return true;
  }

  const Laws<Size>& laws_;
  const CellRecipe& recipe_;
};

}  // namespace tomomech
