#pragma once
// Jobs translate between the protocol and the engine, and hold no loop over voxels. app/engine/protocol states the
// request and the result of each, and the generated protocol.h declares its function `run`.
#include <iostream>

#include "core/boundary.h"
#include "image/masks/run_length_mask.h"
#include "jobs/codec.h"
#include "parallel/ranks.h"
#include "protocol.h"

namespace tomomech {

/// Writes one line to the parent, at once.
inline void sendLine(const char* key, const std::string& json) {
  std::cout << "{\"" + std::string(key) + "\":" + json + "}" << std::endl;
}

/// The first rank speaks for all.
template <class Job>
void emit(const Job& /*job*/, const typename Job::Event& event) {
  if (ranks::own() == 0) sendLine("event", protocol::toJson(event));
}

/// For a job whose events are of the type `Advance`. The job must outlive the function.
template <class Job>
auto advanceOf(const Job& job) {
  return [&job](double fraction) { emit(job, {.fraction = fraction}); };
}

/// Nothing, unless there are several.
inline std::optional<int> sharingRanks() { return ranks::count() > 1 ? std::optional(ranks::count()) : std::nullopt; }

/// Joins one function for each form of a union, for `std::visit`. A form that is left out does not compile.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

inline std::optional<Volume> openIfGiven(const std::optional<std::string>& path) {
  return path ? std::optional(Volume::open(*path)) : std::nullopt;
}

template <class Value>
const Value* pointerTo(const std::optional<Value>& value) {
  return value ? &*value : nullptr;
}

/// Writes the file of a mask, and describes it.
inline protocol::MaskFacts writeMask(const Runs& runs, const Extent& size, const std::string& path) {
  RunLengthMask::write(runs, path);
  const RunLengthMask mask(size, path);
  const Region box = mask.innerBox();
  return {.voxels = mask.voxels(), .innerBox = {.from = box.from, .size = box.size}};
}

inline protocol::VoxelBox describeBox(const Window& box) {
  return {.from = box.first, .size = {box.end[0] - box.first[0], box.end[1] - box.first[1], box.end[2] - box.first[2]}};
}

inline Region readRegion(const protocol::VoxelSamples& region) { return {region.from, region.size, region.step}; }

inline Boundary readBoundary(const std::optional<protocol::Boundary>& boundary) {
  return boundary ? Boundary{boundary->kind, boundary->axis.value_or(2)} : Boundary{};
}

}  // namespace tomomech
