#pragma once
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <vector>

#include "materials/laws/von_mises.h"

namespace tomomech {

/// From an `EngineLaw` of app/engine/law-jobs.ts, whose values the material schema has checked.
/// Every law can be read at Size 9. The hyperelastic ones cannot be read at Size 6.
template <int Size>
std::unique_ptr<Law<Size>> readLaw(const nlohmann::json& law);

/// The `laws` of a job, after a null for empty space. With a `thinAxis` they are in plane stress across it.
template <int Size>
std::vector<std::unique_ptr<Law<Size>>> readLaws(const nlohmann::json& job);

std::optional<int> readThinAxis(const nlohmann::json& job);

/// From a `PlasticFlow` of app/engine/law-jobs.ts.
PlasticFlow readFlow(const nlohmann::json& given);

}  // namespace tomomech
