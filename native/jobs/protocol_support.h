#pragma once
// What the generated protocol.h is built on.
#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "core/extent.h"

namespace tomomech::protocol {

/// An `enum class` of the engine.
template <class Type>
concept Enumeration = std::is_enum_v<Type> && !std::is_convertible_v<Type, int>;

template <Enumeration Own, std::size_t Count>
int positionOf(Own value, const std::array<Own, Count>& values) {
  const auto position = static_cast<std::size_t>(std::find(values.begin(), values.end(), value) - values.begin());
  if (position == Count) throw std::logic_error("the protocol has no name for this value");
  return static_cast<int>(position);
}

/// A number that is NaN where JSON has null.
struct Unbounded {
  double value;
};

template <class... Jobs>
struct JobList {};

}  // namespace tomomech::protocol
