#pragma once
#include <iostream>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "labelling/outline.h"

namespace tomomech {

// Jobs translate between JSON and the engine; nothing outside this folder knows the format.
// app/engine/jobs.ts states each job's request and result.

using Json = nlohmann::json;

Json statisticsJob(const Json& job);
Json sampleJob(const Json& job);
Json segmentJob(const Json& job);
Json filterJob(const Json& job);
Json inspectJob(const Json& job);
Json supportsJob(const Json& job);
Json outlineJob(const Json& job);
Json classifyJob(const Json& job);
Json cleanJob(const Json& job);
Json componentsJob(const Json& job);
Json partialVolumeJob(const Json& job);
Json simulateJob(const Json& job);
Json renderJob(const Json& job);
Json loadPathsJob(const Json& job);
Json boxelsJob(const Json& job);
Json homogeniseJob(const Json& job);
Json fieldSampleJob(const Json& job);
Json fieldSummaryJob(const Json& job);
Json yardstickJob(const Json& job);

/// Writes one line to the parent, at once.
inline void emit(const Json& message) {
  std::cout << message.dump(-1, ' ', false, Json::error_handler_t::replace) << std::endl;
}

inline void emitFraction(double fraction) { emit({{"event", {{"fraction", fraction}}}}); }

inline Outline readOutline(const Json& job, const Extent& size) {
  return {size, job.contains("outline") ? std::optional(job.at("outline").get<std::string>()) : std::nullopt};
}

inline Region readRegion(const Json& region) { return {region.at("from"), region.at("size"), region.at("step")}; }

/// The enumerator at the position of `value` among `names`.
template <class Enumeration>
Enumeration readChoice(const Json& value, std::initializer_list<const char*> names) {
  const auto* const found = std::find(names.begin(), names.end(), value.get<std::string>());
  if (found == names.end()) throw std::invalid_argument("unknown choice " + value.dump());
  return static_cast<Enumeration>(found - names.begin());
}

}  // namespace tomomech
