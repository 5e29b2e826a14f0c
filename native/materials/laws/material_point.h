#pragma once
#include <array>
#include <vector>

#include "materials/laws/law.h"

namespace tomomech {

/// One law with its history, under mixed control of stress and strain.
template <int Size>
struct MaterialPoint {
  const Law<Size>& law;
  std::vector<double> state = std::vector<double>(law.stateSize());
  Vector<Size> strain = Vector<Size>::Zero();
  Vector<Size> stress = Vector<Size>::Zero();

  /// `target` holds a stress where `byStress` says so, and elsewhere a strain. A failed step changes nothing.
  [[nodiscard]] bool advance(const Vector<Size>& target, const std::array<bool, Size>& byStress,
                             const Increment& increment);
};

}  // namespace tomomech
