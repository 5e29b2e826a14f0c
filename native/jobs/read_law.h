#pragma once
#include <memory>
#include <vector>

#include "materials/laws/von_mises.h"
#include "protocol.h"

namespace tomomech {

/// The material schema has checked its values. Every law can be read at Size 9. The hyperelastic ones cannot be read
/// at Size 6.
template <int Size>
std::unique_ptr<Law<Size>> readLaw(const protocol::EngineLaw& law);

/// After a null for empty space. With a `thinAxis` they are in plane stress across it.
template <int Size>
std::vector<std::unique_ptr<Law<Size>>> readLaws(const protocol::SolidLaws& solids);

/// Nothing, unless it flows as a von Mises solid does.
std::optional<PlasticFlow> flowOf(const protocol::EngineLaw& law);

}  // namespace tomomech
