#include "boxels/mixing.h"

#include <Eigen/Core>
#include <Eigen/LU>

namespace tomomech {
namespace {

using Eigen::Matrix3d;
using Matrix6 = Eigen::Matrix<double, 6, 6>;
using Matrix36 = Eigen::Matrix<double, 3, 6>;

Matrix6 toMatrix(const Moduli& moduli) {
  return Matrix6::NullaryExpr([&](Index row, Index column) { return moduli[row][column]; });
}

/// For any number of parallel layers, the matrices that take the mean strain to each layer's strain.
/// With D a = sym(a ⊗ N) and K = DᵀCD, the shared traction is t = ⟨K⁻¹⟩⁻¹ ⟨K⁻¹DᵀC⟩ ε, or zero beside a pore,
/// and a layer's strain is ε + D K⁻¹ (t − DᵀC ε).
std::vector<Matrix6> localisations(const LinearMaterials& materials, const Mixture& mixture) {
  Eigen::Matrix<double, 6, 3> jump = Eigen::Matrix<double, 6, 3>::Zero();
  for (int component = 0; component < materials.components; ++component) {
    for (int axis = 0; axis < 3; ++axis) {
      jump(strainIndex(materials.components, component, axis), component) = mixture.normal[axis];
    }
  }
  std::vector<Matrix3d> compliances;
  std::vector<Matrix36> tractions;
  Matrix3d meanCompliance = Matrix3d::Zero();
  Matrix36 meanOpening = Matrix36::Zero();
  for (const Share& share : mixture.shares) {
    tractions.emplace_back(jump.transpose() * toMatrix(materials.moduli[share.material]));
    Matrix3d acoustic = tractions.back() * jump;
    if (materials.components == 1) acoustic(1, 1) = acoustic(2, 2) = acoustic(0, 0);  // Unused, but invertible.
    compliances.emplace_back(share.material == kEmpty ? Matrix3d::Zero() : Matrix3d(acoustic.inverse()));
    meanCompliance += share.fraction * compliances.back();
    meanOpening += share.fraction * compliances.back() * tractions.back();
  }
  const bool porous = mixture.shares[0].material == kEmpty;
  const Matrix36 shared = porous ? Matrix36::Zero() : Matrix36(meanCompliance.inverse() * meanOpening);
  std::vector<Matrix6> result;
  for (std::size_t share = 0; share < tractions.size(); ++share) {
    result.emplace_back(Matrix6::Identity() + jump * compliances[share] * (shared - tractions[share]));
  }
  return result;
}

}  // namespace

Moduli mixedModuli(const LinearMaterials& materials, const Mixture& mixture) {
  Moduli mixed{};
  if (!mixture.isLaminate()) {
    for (const Share& share : mixture.shares) addScaled(mixed, share.fraction, materials.moduli[share.material]);
    return mixed;
  }
  const std::vector<Matrix6> localisation = localisations(materials, mixture);
  Matrix6 sum = Matrix6::Zero();
  for (std::size_t share = 0; share < localisation.size(); ++share) {
    const auto [material, fraction] = mixture.shares[share];
    sum += fraction * toMatrix(materials.moduli[material]) * localisation[share];
  }
  const Matrix6 symmetric = (sum + sum.transpose()) / 2;
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) mixed[row][column] = symmetric(row, column);
  }
  return mixed;
}

void strainsOfShares(const LinearMaterials& materials, const Mixture& mixture, const Voigt& strain,
                     std::vector<Voigt>& strains) {
  strains.assign(mixture.shares.size(), strain);
  if (!mixture.isLaminate()) return;
  using Vector6 = Eigen::Matrix<double, 6, 1>;
  const std::vector<Matrix6> localisation = localisations(materials, mixture);
  for (std::size_t share = 0; share < strains.size(); ++share) {
    Eigen::Map<Vector6>(strains[share].data()) = localisation[share] * Eigen::Map<const Vector6>(strain.data());
  }
}

}  // namespace tomomech
