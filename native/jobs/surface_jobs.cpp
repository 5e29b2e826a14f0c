#include "core/progress.h"
#include "jobs/jobs.h"
#include "image/masks/convex_hull.h"
#include "image/segmentation/blend.h"
#include "image/segmentation/phase_volumes.h"
#include "image/segmentation/specimen.h"

namespace tomomech {
namespace {

ScanModel readScanModel(const Json& job) {
  const Json& model = job.at("model");
  return {model.at("levels"), model.at("hasAir"), model.at("blur")};
}

/// The voxels of the `wanted` classes, inside the mask if there is one.
BitVolume readWanted(const Json& job, const Volume& classes) {
  BitVolume bits = BitVolume::ofClasses(classes, job.at("wanted"));
  if (job.contains("outline")) bits &= readOutline(job, classes.size()).bits();
  return job.value("erode", false) ? bits.shrunk(1, BitVolume::Reach::faces) : bits;
}

Json shareOfFaces(const BitVolume& bits) {
  Json shares = Json::array();
  for (int side = 0; side < 6; ++side) {
    double count = 0;
    const Window face = faceOf(bits.size(), side);
    face.forEach([&](const Extent& voxel) { count += bits.at(voxel) ? 1 : 0; });
    shares.push_back(count / static_cast<double>(face.count()));
  }
  return shares;
}

Json describePieces(const BitVolume& bits, bool diagonals) {
  constexpr Index kListed = 32;
  constexpr Index kLeastPiece = 8;
  const ConnectedSets sets(bits, diagonals);
  const std::vector<ConnectedSets::Place> places = sets.places();
  std::vector<Index> order;
  for (Index set = 0; set < sets.count(); ++set) {
    if (sets.voxels(set) >= kLeastPiece) order.push_back(set);
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](Index left, Index right) { return sets.voxels(left) > sets.voxels(right); });
  Json largest = Json::array();
  for (const Index set : std::span(order).first(std::min(kListed, std::ssize(order))))
    largest.push_back(
        {{"voxels", sets.voxels(set)}, {"voxel", places[set].voxel}, {"box", writeBox(places[set].bounds)}});
  return {{"voxels", bits.count()}, {"count", order.size()}, {"largest", largest}, {"faces", shareOfFaces(bits)}};
}

}  // namespace

Json surfaceJob(const Json& job) {
  const Volume grey = Volume::open(job.at("volume"));
  const ScanModel model = readScanModel(job);
  Volume classes = Volume::create(job.at("output"), grey.size(), VoxelType::uint8);
  Drift drift{{grey.size(), Drift::kCell, 1.F}};
  classifyByContrast(grey, model, drift, classes);
  std::vector<Index> counts;
  const auto countClasses = [&] {
    counts.clear();
    for (int index = 0; index < std::ssize(model.levels); ++index)
      counts.push_back(BitVolume::ofClasses(classes, {index}).count());
  };
  countClasses();
  const std::vector<int> solids = job.at("solids");
  const int commonest = *std::ranges::max_element(solids, {}, [&](int index) { return counts[index]; });
  double spread = 0;
  if (model.blur > 0) {
    const auto [air, level] = std::pair(model.levels[0], model.levels[commonest]);
    const auto inner = [&](const BitVolume& voxels) { return voxels.shrunk(model.reach(), BitVolume::Reach::ball); };
    drift = measureDrift(grey, inner(BitVolume::ofClasses(classes, {commonest})), air, level);
    if (model.levels.size() > 2) classifyByContrast(grey, model, drift, classes);
    // A faint defect would pull the level around it down, and so hide a part of itself.
    BitVolume sound = BitVolume::ofClasses(classes, {commonest});
    // Blur alone makes the outermost voxels deviate.
    sound = inner(sound -
                  (findDeviant(grey, drift, air, level, job.at("deviant")) & sound.shrunk(1, BitVolume::Reach::cube)));
    drift = measureDrift(grey, sound, air, level);
    spread = drift.spreadOver(sound);
    classifyByContrast(grey, model, drift, classes);
  }
  countClasses();
  drift.gain.write(job.at("drift"));
  return {{"counts", counts}, {"commonest", commonest}, {"drift", spread}};
}

Json piecesJob(const Json& job) {
  return describePieces(readWanted(job, Volume::open(job.at("classes"))), job.at("diagonals"));
}

Json supportsJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  const BitVolume bits = readWanted(job, classes);
  return measureSupports(bits.runs(), classes.size(), job.at("directions"));
}

Json partJob(const Json& job) {
  const BitVolume part = followSurface(BitVolume::ofClasses(Volume::open(job.at("classes")), job.at("wanted")),
                                       {job.at("closing"), job.at("designed"), job.at("leftOut")});
  Json result = writeOutline(part, job.at("output"));
  result["pieces"] = describePieces(part, true);
  result["loops"] = ConnectedSets(part, false).count() - part.eulerNumber();
  result["surface"] = result["voxels"].get<Index>() - part.shrunk(1, BitVolume::Reach::faces).count();
  return result;
}

Json envelopeJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  const BitVolume part = RunLengthMask(classes.size(), job.at("part")).bits();
  BitVolume envelope = wrapInEnvelope(part, RunLengthMask(classes.size(), job.at("hull")).bits());
  const bool isLoose = job.at("inTube") && !fillTube(envelope, BitVolume::ofClasses(classes, {0}));
  Json result = writeOutline(envelope, job.at("output"));
  result["isLoose"] = isLoose;
  result["openings"] = describePieces(envelope - part, false);
  result["surface"] = result["voxels"].get<Index>() - envelope.shrunk(1, BitVolume::Reach::faces).count();
  const Hollow hollow = findHollow(envelope - BitVolume::ofClasses(classes, job.at("wanted")));
  result["hollow"] = {{"poreWidth", hollow.poreWidth}, {"voxels", hollow.voxels}};
  return result;
}

Json phaseVolumesJob(const Json& job) {
  const Volume grey = Volume::open(job.at("volume"));
  const ScanModel model = readScanModel(job);
  const Drift drift{{grey.size(), Drift::kCell, Volume::open(job.at("drift"))}};
  const BitVolume mask = readOutline(job, grey.size()).bits();
  Volume classes = Volume::create(job.at("output"), grey.size(), VoxelType::uint8);
  Volume blend = Volume::create(job.at("blend"), grey.size(), VoxelType::uint8, 2);
  Progress progress(std::ssize(job.at("features")) + 2, emitFraction);
  classifyByContrast(Volume::open(job.at("steady")), model, drift, classes, &mask);
  PhaseVolumes phases(grey, model, drift, mask, job.at("smoothing"), job.at("scratch"), classes, blend);
  progress.advance();
  Json limits = Json::array();
  std::vector<Sighting> sightings;
  for (const Json& feature : job.at("features")) {
    const FeatureFindings found = phases.measure({feature.at("index"), feature.at("background"), feature.at("contrast"),
                                                  feature.at("leastFaint"), feature.at("opensToAir")});
    limits.push_back({{"smallest", found.smallest}, {"scatter", found.scatter}});
    sightings.insert(sightings.end(), found.sightings.begin(), found.sightings.end());
    progress.advance();
  }
  if (job.at("splitSurface")) phases.splitSurface();
  Volume table = Volume::create(job.at("sightings"), {2, std::ssize(sightings) + 1, 1}, VoxelType::float64);
  auto* next = table.writable<double>();
  for (const auto& [offset, confidence] : sightings)
    next = std::ranges::copy(std::array{static_cast<double>(offset), confidence}, next).out;
  const auto count = static_cast<int>(model.levels.size());
  std::vector<Index> counts(count);
  for (int index = 0; index < count; ++index) counts[index] = BitVolume::ofClasses(classes, {index}).count();
  return {{"counts", counts}, {"volumes", blendedVolumes(classes, blend, count)}, {"limits", limits}};
}

Json carryBlendJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  Volume blend = Volume::create(job.at("output"), classes.size(), VoxelType::uint8, 2);
  carryBlend(Volume::open(job.at("before")), Volume::open(job.at("blend")), classes, blend);
  return blendedVolumes(classes, blend, job.at("count"));
}

Json occupancyJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  const Region region = readRegion(job.at("region"));
  if (!fitsIn(region, classes.size())) throw std::out_of_range("the region lies outside the volume");
  Volume output = Volume::create(job.at("output"), region.size, VoxelType::uint8);
  sampleOccupancy(classes, Volume::open(job.at("blend")), job.at("empty"), region, output);
  return Json::object();
}

}  // namespace tomomech
