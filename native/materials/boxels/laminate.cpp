#include "materials/boxels/laminate.h"

#include "materials/laws/balance.h"
#include "materials/laws/tensors.h"

namespace tomomech {
namespace {

/// Takes a jump to its strain. Its transpose takes a stress to its traction.
template <int Size>
Eigen::Matrix<double, Size, 3> jumpOperator(const Vector<3>& normal) {
  Eigen::Matrix<double, Size, 3> result;
  for (int axis = 0; axis < 3; ++axis) {
    Matrix<3> gradient = Matrix<3>::Zero();
    gradient.row(axis) = normal;
    if constexpr (Size == 6) {
      result.col(axis) = toMandel(gradient);
    } else {
      result.col(axis) = toRows(gradient);
    }
  }
  return result;
}

/// The jumps that invert neither phase: those whose product with F⁻ᵀN lies between two bounds.
struct AdmissibleJumps {
  Vector<3> across;
  double low, high;

  [[nodiscard]] bool contains(const Vector<3>& jump) const { return jump.dot(across) > low && jump.dot(across) < high; }

  /// Back-projection: ends a step that leaves the set halfway to the bound, and says whether it had to.
  bool project(const Vector<3>& jump, const Vector<3>& residual, Vector<3>& step) const {
    if (contains(jump + step)) return false;
    const double asked = step.dot(across);
    const double allowed = ((asked > 0 ? high : low) - jump.dot(across)) / 2;
    const Vector<3> projected = step + (allowed - asked) / across.squaredNorm() * across;
    // A projected step may lead uphill, which a shortened one never does.
    step = projected.dot(residual) < 0 ? projected : Vector<3>(allowed / asked * step);
    return true;
  }
};

}  // namespace

template <int Size>
bool Laminate<Size>::resolve(const Vector<Size>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<Size>& stress, Matrix<Size>* tangent,
                             LaminateDetails<Size>& details) const noexcept {
  // At small strain, every jump is admissible.
  AdmissibleJumps admissible{Vector<3>::Zero(), -fractions_[0], fractions_[1]};
  if constexpr (Size == 9) {
    const Matrix<3> deformation = deformationOf(strain);
    if (deformation.determinant() <= 0) return false;
    admissible.across = deformation.inverse().transpose() * normal_;
  }
  const Eigen::Matrix<double, Size, 3> spread = jumpOperator<Size>(normal_);
  const std::array<double, 2> weights{1 / fractions_[0], -1 / fractions_[1]};
  const std::array<double, 2> stiffness{stiffnessScale(*laws_[0]), stiffnessScale(*laws_[1])};
  const std::array<int, 2> offsets{stateOffset(0), stateOffset(1)};
  std::array<Matrix<Size>, 2> tangents;
  std::array<Eigen::Matrix<double, Size, 3>, 2> stressRates;

  Balance<3> balance(stiffness[0] * weights[0] - stiffness[1] * weights[1], strain.norm());
  const auto evaluate = [&] {
    if (!admissible.contains(balance.unknowns)) return false;
    const Vector<Size> jump = spread.lazyProduct(balance.unknowns);
    balance.tolerance = 0;
    for (int phase = 0; phase < 2; ++phase) {
      details.strains[phase] = strain + weights[phase] * jump;
      if (!laws_[phase]->respond(details.strains[phase], increment, committed + offsets[phase], trial + offsets[phase],
                                 details.stresses[phase], &tangents[phase])) {
        return false;
      }
      stressRates[phase] = tangents[phase].lazyProduct(spread);
      balance.tolerance += tolerance_ * details.stresses[phase].norm() +
                           stressNoise<Size>(stiffness[phase], strain.norm() + details.strains[phase].norm());
    }
    balance.residual = spread.transpose().lazyProduct(details.stresses[0] - details.stresses[1]);
    balance.jacobian = spread.transpose().lazyProduct(weights[0] * stressRates[0] - weights[1] * stressRates[1]);
    return true;
  };
  details.projections = 0;
  const auto restrain = [&](Vector<3>& step) {
    if (admissible.project(balance.unknowns, balance.residual, step)) ++details.projections;
  };

  balance.unknowns = Vector<3>(committed);
  if (!evaluate()) {
    balance.unknowns.setZero();
    if (!evaluate()) return false;
  }
  if (!balance.solve(evaluate, restrain)) return false;

  Vector<3>::Map(trial) = balance.unknowns;
  stress = fractions_[0] * details.stresses[0] + fractions_[1] * details.stresses[1];
  details.traction = spread.transpose().lazyProduct(stress);
  details.iterations = balance.iterations;
  if (tangent == nullptr) return true;
  const Eigen::Matrix<double, 3, Size> imbalance = spread.transpose().lazyProduct(tangents[0] - tangents[1]);
  const auto factors = balance.factors();
  *tangent = fractions_[0] * tangents[0] + fractions_[1] * tangents[1];
  for (int column = 0; column < Size; ++column) {
    const Vector<3> jumpRate = factors.solve(Vector<3>(imbalance.col(column)));
    tangent->col(column) -= (stressRates[0] - stressRates[1]).lazyProduct(jumpRate);
  }
  return true;
}

template class Laminate<6>;
template class Laminate<9>;

}  // namespace tomomech
