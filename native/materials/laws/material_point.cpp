#include "materials/laws/material_point.h"

#include "materials/laws/balance.h"

namespace tomomech {

template <int Size>
bool MaterialPoint<Size>::advance(const Vector<Size>& target, const std::array<bool, Size>& byStress,
                                  const Increment& increment) {
  Vector<Size> free;
  for (int entry = 0; entry < Size; ++entry) free[entry] = byStress[entry] ? 1 : 0;
  const Vector<Size> held = Vector<Size>::Ones() - free;
  const Vector<Size> start = free.cwiseProduct(strain) + held.cwiseProduct(target);
  const double stiffness = stiffnessScale(law);
  std::vector<double> trial(state.size());
  Vector<Size> reached;
  Matrix<Size> tangent;

  Balance<Size> balance(stiffness, start.norm());
  const auto evaluate = [&] {
    if (!law.respond(start + balance.unknowns, increment, state.data(), trial.data(), reached, &tangent)) return false;
    balance.residual = free.cwiseProduct(reached - target);
    balance.jacobian = free.asDiagonal() * tangent * free.asDiagonal();
    balance.jacobian.diagonal() += stiffness * held;
    // The bound keeps a strain that runs away beyond the limit load from excusing any residual.
    const double size = std::min(start.norm() + balance.unknowns.norm(), 10.0);
    balance.tolerance = 1e-9 * std::min(reached.norm(), stiffness) + stressNoise<Size>(stiffness, size);
    return true;
  };
  balance.unknowns.setZero();
  if (!evaluate() || !balance.solve(evaluate, [](Vector<Size>& /*step*/) {})) return false;
  strain = start + balance.unknowns;
  stress = reached;
  state = std::move(trial);
  return true;
}

template struct MaterialPoint<6>;
template struct MaterialPoint<9>;

}  // namespace tomomech
