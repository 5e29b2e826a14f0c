#include "core/progress.h"
#include "image/masks/convex_hull.h"
#include "image/segmentation/blend.h"
#include "image/segmentation/phase_volumes.h"
#include "image/segmentation/specimen.h"
#include "jobs/jobs.h"

namespace tomomech {
namespace {

ScanModel readScanModel(const protocol::EngineModel& model) { return {model.levels, model.hasAir, model.blur}; }

/// The voxels of the `wanted` classes, inside the mask if there is one.
BitVolume wantedVoxels(const std::string& classes, const std::vector<int>& wanted,
                       const std::optional<std::string>& mask = {}) {
  BitVolume bits = BitVolume::ofClasses(Volume::open(classes), wanted);
  if (mask) bits &= RunLengthMask(bits.size(), mask).bits();
  return bits;
}

Index outermostVoxels(const BitVolume& bits) { return bits.count() - bits.shrunk(1, BitVolume::Reach::faces).count(); }

protocol::PieceList describePieces(const BitVolume& bits, bool diagonals) {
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
  protocol::PieceList list{.voxels = bits.count(),
                           .count = std::ssize(order),
                           .specks = sets.count() - std::ssize(order),
                           .largest = {},
                           .faces = bits.faceShares()};
  for (const Index set : std::span(order).first(std::min(kListed, std::ssize(order))))
    list.largest.push_back(
        {.voxels = sets.voxels(set), .voxel = places[set].voxel, .box = describeBox(places[set].bounds)});
  return list;
}

}  // namespace

SurfaceJob::Result run(const SurfaceJob& job) {
  const Volume grey = Volume::open(job.volume);
  Volume classes = Volume::create(job.output, grey.size(), VoxelType::uint8);
  const ContrastSurface found = findSurface(grey, readScanModel(job.model), job.solids, job.deviant, classes);
  found.drift.gain.write(job.drift);
  return {
      .counts = countClasses(classes, job.model.levels.size()), .commonest = found.commonest, .drift = found.spread};
}

PiecesJob::Result run(const PiecesJob& job) {
  BitVolume bits = wantedVoxels(job.classes, job.wanted, job.outline);
  if (job.erode.value_or(false)) bits = bits.shrunk(1, BitVolume::Reach::faces);
  return describePieces(bits, job.diagonals);
}

SupportsJob::Result run(const SupportsJob& job) {
  const BitVolume bits = wantedVoxels(job.classes, job.wanted, job.outline);
  return measureSupports(bits.runs(), bits.size(), job.directions);
}

PartJob::Result run(const PartJob& job) {
  const BitVolume part = followSurface(wantedVoxels(job.classes, job.wanted), {job.closing, job.designed, job.leftOut});
  const protocol::MaskFacts mask = writeMask(part.runs(), part.size(), job.output);
  // Apart, so that the sets of the one are gone before those of the other are found.
  const Index loops = ConnectedSets(part, false).count() - part.eulerNumber();
  return {.voxels = mask.voxels,
          .innerBox = mask.innerBox,
          .pieces = describePieces(part, true),
          .loops = loops,
          .surface = outermostVoxels(part)};
}

EnvelopeJob::Result run(const EnvelopeJob& job) {
  const Volume classes = Volume::open(job.classes);
  const BitVolume part = RunLengthMask(classes.size(), job.part).bits();
  BitVolume envelope = wrapInEnvelope(part, RunLengthMask(classes.size(), job.hull).bits());
  const bool isLoose = job.inTube && !fillTube(envelope, BitVolume::ofClasses(classes, {0}));
  const protocol::MaskFacts mask = writeMask(envelope.runs(), envelope.size(), job.output);
  const Hollow hollow = findHollow(envelope - BitVolume::ofClasses(classes, job.wanted));
  const protocol::PieceList openings = describePieces(envelope - part, false);
  return {.voxels = mask.voxels,
          .innerBox = mask.innerBox,
          .openings = openings,
          .surface = outermostVoxels(envelope),
          .isLoose = isLoose,
          .hollow = {.poreWidth = hollow.poreWidth, .voxels = hollow.voxels}};
}

PhaseVolumesJob::Result run(const PhaseVolumesJob& job) {
  const Volume grey = Volume::open(job.volume);
  const ScanModel model = readScanModel(job.model);
  const Drift drift{{grey.size(), Drift::kCell, Volume::open(job.drift)}};
  const BitVolume mask = RunLengthMask(grey.size(), job.outline).bits();
  Volume classes = Volume::create(job.output, grey.size(), VoxelType::uint8);
  Volume blend = Volume::create(job.blend, grey.size(), VoxelType::uint8, 2);
  Progress progress(std::ssize(job.features) + 2, advanceOf(job));
  classifyByContrast(Volume::open(job.steady), model, drift, classes, &mask);
  PhaseVolumes phases(grey, model, drift, mask, job.smoothing, job.scratch, classes, blend);
  progress.advance();
  decltype(PhaseVolumesJob::Result::limits) limits;
  std::vector<Sighting> sightings;
  for (const protocol::Feature& feature : job.features) {
    const FeatureFindings found =
        phases.measure({feature.index, feature.background, feature.contrast, feature.leastFaint, feature.opensToAir});
    limits.push_back({.smallest = found.smallest, .scatter = found.scatter});
    sightings.insert(sightings.end(), found.sightings.begin(), found.sightings.end());
    progress.advance();
  }
  if (job.splitSurface) phases.splitSurface();
  Volume table = Volume::create(job.sightings, {2, std::ssize(sightings) + 1, 1}, VoxelType::float64);
  auto* next = table.writable<double>();
  for (const auto& [offset, confidence] : sightings)
    next = std::ranges::copy(std::array{static_cast<double>(offset), confidence}, next).out;
  return {.counts = countClasses(classes, model.levels.size()),
          .volumes = blendedVolumes(classes, blend, static_cast<int>(model.levels.size())),
          .limits = limits};
}

CarryBlendJob::Result run(const CarryBlendJob& job) {
  const Volume classes = Volume::open(job.classes);
  Volume blend = Volume::create(job.output, classes.size(), VoxelType::uint8, 2);
  carryBlend(Volume::open(job.before), Volume::open(job.blend), classes, blend);
  return blendedVolumes(classes, blend, job.count);
}

void run(const OccupancyJob& job) {
  const Volume classes = Volume::open(job.classes);
  const Region region = readRegion(job.region);
  if (!fitsIn(region, classes.size())) throw std::out_of_range("the region lies outside the volume");
  Volume output = Volume::create(job.output, region.size, VoxelType::uint8);
  sampleOccupancy(classes, Volume::open(job.blend), job.empty, region, output);
}

}  // namespace tomomech
