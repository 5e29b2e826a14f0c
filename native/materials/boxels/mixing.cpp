#include "materials/boxels/mixing.h"

#include <Eigen/Core>
#include <Eigen/LU>

#include "core/dense.h"

namespace tomomech {
namespace {

/// Acts on a strain followed by the temperature change.
using Response = Eigen::Matrix<double, 6, 7>;

Response stressResponse(const LinearMaterials& materials, int material) {
  return Response::NullaryExpr([&](Index row, Index column) {
    return column == kThermalLoad ? materials.thermalStress[material][row] : materials.moduli[material][row][column];
  });
}

template <int Size>
Eigen::Matrix<double, Size, Size> invert(const Eigen::Matrix<double, Size, Size>& matrix) {
  if constexpr (Size == 6)
    return inverseOf(matrix);
  else
    return matrix.inverse();
}

/// The strain of each phase when the phases may differ by the strains D a, and the stresses Dᵀσ are shared.
/// With K = DᵀCD, those are t = ⟨K⁻¹⟩⁻¹ ⟨K⁻¹DᵀC⟩ ε, or zero beside a pore, and a phase's strain is ε + D K⁻¹ (t − DᵀC
/// ε).
template <int Free>
std::vector<Response> relaxedStrains(const LinearMaterials& materials, const Mixture& mixture,
                                     const Eigen::Matrix<double, 6, Free>& jump) {
  using Square = Eigen::Matrix<double, Free, Free>;
  using Traction = Eigen::Matrix<double, Free, 7>;
  std::vector<Square> compliances;
  std::vector<Traction> tractions;
  Square meanCompliance = Square::Zero();
  Traction meanOpening = Traction::Zero();
  for (const Share& share : mixture.shares) {
    tractions.emplace_back(jump.transpose() * stressResponse(materials, share.material));
    Square acoustic = tractions.back().template leftCols<6>() * jump;
    // Conduction leaves some entries unused, which must not make the matrix singular.
    for (int entry = Free / 3; materials.components == 1 && entry < Free; ++entry) {
      if (acoustic(entry, entry) == 0) acoustic(entry, entry) = acoustic(0, 0);
    }
    compliances.emplace_back(share.material == kEmpty ? Square::Zero() : invert(acoustic));
    meanCompliance += share.fraction * compliances.back();
    meanOpening += share.fraction * compliances.back() * tractions.back();
  }
  const bool porous = mixture.shares[0].material == kEmpty;
  const Traction shared = porous ? Traction::Zero() : Traction(invert(meanCompliance) * meanOpening);
  std::vector<Response> strains;
  for (std::size_t share = 0; share < tractions.size(); ++share)
    strains.emplace_back(Response::Identity() + jump * compliances[share] * (shared - tractions[share]));
  // A pore takes up whatever strain the solids leave.
  if (porous) strains[0] += jump * meanOpening / mixture.shares[0].fraction;
  return strains;
}

std::vector<Response> localisations(const LinearMaterials& materials, const Mixture& mixture) {
  Eigen::Matrix<double, 6, 3> jump = Eigen::Matrix<double, 6, 3>::Zero();
  for (int component = 0; component < materials.components; ++component) {
    for (int axis = 0; axis < 3; ++axis)
      jump(strainIndex(materials.components, component, axis), component) = mixture.normal[axis];
  }
  std::vector<Response> strains = mixture.hasNormal()
                                      ? relaxedStrains<3>(materials, mixture, jump)
                                      : relaxedStrains<6>(materials, mixture, Eigen::Matrix<double, 6, 6>::Identity());
  for (Response& strain : strains) strain += mixture.sharedStrain * (Response::Identity() - strain);
  return strains;
}

}  // namespace

MixedLaw mixedLaw(const LinearMaterials& materials, const Mixture& mixture) {
  Response sum = Response::Zero();
  const bool scaled = mixture.sharedStrain == 1 || (!mixture.hasNormal() && mixture.shares[0].material == kEmpty);
  const std::vector<Response> strains = scaled ? std::vector<Response>() : localisations(materials, mixture);
  for (std::size_t share = 0; share < mixture.shares.size(); ++share) {
    const auto [material, fraction] = mixture.shares[share];
    const Response stress = fraction * stressResponse(materials, material);
    if (scaled) {
      sum += mixture.sharedStrain * stress;
    } else {
      sum += stress.leftCols<6>() * strains[share];
      sum.col(kThermalLoad) += stress.col(kThermalLoad);
    }
  }
  MixedLaw law;
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column)
      law.moduli[row][column] = (sum(row, column) + sum.transpose()(row, column)) / 2;
    law.thermalStress[row] = sum(row, kThermalLoad);
  }
  return law;
}

void strainsOfShares(const LinearMaterials& materials, const Mixture& mixture, const Voigt& strain,
                     double temperatureChange, std::vector<Voigt>& strains) {
  strains.assign(mixture.shares.size(), strain);
  if (mixture.sharedStrain == 1) return;
  if (temperatureChange == 0 && !mixture.hasNormal() && mixture.shares[0].material == kEmpty) {
    // Beside a pore the relaxed solids take no strain, and the pore all of it.
    const double ofPore = mixture.sharedStrain + (1 - mixture.sharedStrain) / mixture.shares[0].fraction;
    for (std::size_t share = 0; share < strains.size(); ++share) {
      for (double& entry : strains[share]) entry *= share == 0 ? ofPore : mixture.sharedStrain;
    }
    return;
  }
  using Vector6 = Eigen::Matrix<double, 6, 1>;
  const std::vector<Response> localisation = localisations(materials, mixture);
  for (std::size_t share = 0; share < strains.size(); ++share) {
    Eigen::Map<Vector6>(strains[share].data()) =
        localisation[share].leftCols<6>() * Eigen::Map<const Vector6>(strain.data()) +
        temperatureChange * localisation[share].col(kThermalLoad);
  }
}

}  // namespace tomomech
