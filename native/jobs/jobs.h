#pragma once
#include <iostream>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "core/boundary.h"
#include "parallel/ranks.h"
#include "core/window.h"
#include "image/masks/run_length_mask.h"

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
Json paddingJob(const Json& job);
Json greySamplesJob(const Json& job);
Json spotsJob(const Json& job);
Json outliersJob(const Json& job);
Json fitClippedJob(const Json& job);
Json fitEdgesJob(const Json& job);
Json surfaceJob(const Json& job);
Json piecesJob(const Json& job);
Json partJob(const Json& job);
Json envelopeJob(const Json& job);
Json phaseVolumesJob(const Json& job);
Json carryBlendJob(const Json& job);
Json occupancyJob(const Json& job);
Json regionJob(const Json& job);
Json sampleOutlineJob(const Json& job);
Json limitClassesJob(const Json& job);
Json scanDensitiesJob(const Json& job);
Json simulateJob(const Json& job);
Json renderJob(const Json& job);
Json mapSampleJob(const Json& job);
Json poresJob(const Json& job);
Json poreEffectJob(const Json& job);
Json fillPoresJob(const Json& job);
Json thicknessJob(const Json& job);
Json configurationsJob(const Json& job);
Json profilesJob(const Json& job);
Json minimumCutJob(const Json& job);
Json flowLimitJob(const Json& job);
Json limitLoadJob(const Json& job);
Json crackCellsJob(const Json& job);
Json fractureJob(const Json& job);
Json smoothDamageJob(const Json& job);
Json grainMapJob(const Json& job);
Json fibreDirectionsJob(const Json& job);
Json splitClassesJob(const Json& job);
Json grainBoundsJob(const Json& job);
Json shapeCoefficientsJob(const Json& job);
Json eigenstrainJob(const Json& job);
Json diffractionJob(const Json& job);
Json localLoadJob(const Json& job);
Json kernelSumsJob(const Json& job);
Json facesJob(const Json& job);
Json loadPathsJob(const Json& job);
Json boxelsJob(const Json& job);
Json homogeniseJob(const Json& job);
Json correlationsJob(const Json& job);
Json fourierBoundsJob(const Json& job);
Json contrastSeriesJob(const Json& job);
Json fieldSampleJob(const Json& job);
Json fieldSummaryJob(const Json& job);
Json materialPointJob(const Json& job);
Json loadJob(const Json& job);
Json microstructureJob(const Json& job);
Json spectrumJob(const Json& job);
Json meanFieldJob(const Json& job);
Json trainReducedJob(const Json& job);
Json runReducedJob(const Json& job);
Json rebuildReducedJob(const Json& job);
Json yardstickJob(const Json& job);
Json transformsJob(const Json& job);
Json designOffsetJob(const Json& job);
Json designDistancesJob(const Json& job);
Json densityMapJob(const Json& job);
Json densityBlendJob(const Json& job);
Json simulateDesignJob(const Json& job);
Json partLevelsJob(const Json& job);
Json registerDesignJob(const Json& job);
Json measureStrutsJob(const Json& job);
Json deviationJob(const Json& job);
Json partDensityJob(const Json& job);
Json carryToScanJob(const Json& job);

/// Writes one line to the parent, at once. The first rank speaks for all, except of their failures.
inline void emit(const Json& message) {
  if (ranks::own() > 0 && !message.contains("error")) return;
  std::cout << message.dump(-1, ' ', false, Json::error_handler_t::replace) << std::endl;
}

inline void emitFraction(double fraction) { emit({{"event", {{"fraction", fraction}}}}); }

inline RunLengthMask readOutline(const Json& job, const Extent& size) {
  return {size, job.contains("outline") ? std::optional(job.at("outline").get<std::string>()) : std::nullopt};
}

/// Writes the file of a mask, and describes it.
inline Json writeOutline(const BitVolume& bits, const std::string& path) {
  RunLengthMask::write(bits.runs(), path);
  const Region box = RunLengthMask(bits.size(), path).innerBox();
  return {{"voxels", bits.count()}, {"innerBox", {{"from", box.from}, {"size", box.size}}}};
}

inline Json writeBox(const Window& box) {
  return {{"from", box.first},
          {"size", {box.end[0] - box.first[0], box.end[1] - box.first[1], box.end[2] - box.first[2]}}};
}

/// JSON has null for NaN.
inline double readPaddingValue(const Json& value) { return value.is_null() ? NAN : value.get<double>(); }

inline Region readRegion(const Json& region) { return {region.at("from"), region.at("size"), region.at("step")}; }

/// The enumerator at the position of `value` among `names`.
template <class Enumeration>
Enumeration readChoice(const Json& value, std::initializer_list<const char*> names) {
  const auto* const found = std::find(names.begin(), names.end(), value.get<std::string>());
  if (found == names.end()) throw std::invalid_argument("unknown choice " + value.dump());
  return static_cast<Enumeration>(found - names.begin());
}

inline Boundary readBoundary(const Json& job) {
  if (!job.contains("boundary")) return {};
  const Json& boundary = job.at("boundary");
  return {readChoice<Boundary::Kind>(boundary.at("kind"), {"periodic", "mirror", "bonded", "sliding"}),
          boundary.value("axis", 2)};
}

}  // namespace tomomech
