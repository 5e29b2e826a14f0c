#include "fields/pore_effect.h"
#include "fields/stress_around.h"
#include "image/morphology/distribution.h"
#include "image/morphology/pits.h"
#include "image/morphology/pores.h"
#include "image/morphology/thickness.h"
#include "image/morphology/thinnest_wall.h"
#include "io/table.h"
#include "jobs/read_selection.h"
#include "jobs/solved_field.h"

namespace tomomech {
namespace {

/// A pore is as sure as its surest sighting. One that has none reached half the contrast, and is certain.
void writeFineMeasures(const protocol::PoresFine& fine, const std::vector<Pore>& pores, const Volume& numbers) {
  std::vector<std::array<double, 2>> rows(pores.size());
  std::ranges::transform(pores, rows.begin(), [](const Pore& pore) { return std::array{pore.content, -1.0}; });
  const Volume sightings = Volume::open(fine.sightings);
  for (Index item = 0; item + 1 < sightings.size()[1]; ++item) {
    const double* const sighting = sightings.values<double>() + 2 * item;
    const std::uint32_t number = numbers.values<std::uint32_t>()[static_cast<Index>(sighting[0])];
    if (number > 0) rows[number - 1][1] = std::max(rows[number - 1][1], sighting[1]);
  }
  writeTable(fine.table, rows, [](const auto& row) { return std::array{row[0], row[1] < 0 ? 1 : row[1]}; });
}

}  // namespace

PoresJob::Result run(const PoresJob& job) {
  const Volume classes = Volume::open(job.classes);
  const Selection selection = readSelection(job, classes);
  Volume numbers = Volume::create(job.numbers, classes.size(), VoxelType::uint32);
  Progress progress(4, advanceOf(job));
  const std::optional<Volume> blend = job.fine ? openIfGiven(job.fine->blend) : std::nullopt;
  const std::vector<Pore> pores =
      measurePores(selection, {job.diagonals, job.splits, job.mayBePeriodic, job.axis, job.scratch, pointerTo(blend)},
                   numbers, progress);
  if (job.fine) writeFineMeasures(*job.fine, pores, numbers);
  writeTable(job.table, pores, [](const Pore& pore) {
    const auto real = [](auto value) { return static_cast<double>(value); };
    return std::array{real(pore.voxels),   pore.centre[0],     pore.centre[1],      pore.centre[2],
                      pore.diameters[0],   pore.diameters[1],  pore.diameters[2],   pore.tilt,
                      pore.area,           pore.projectedArea, pore.depth,          pore.gap,
                      real(pore.open),     real(pore.cut),     real(pore.voxel[0]), real(pore.voxel[1]),
                      real(pore.voxel[2]), pore.length,        pore.jointArea,      real(pore.cluster),
                      real(pore.touches),  pore.spread[0],     pore.spread[1],      pore.spread[2],
                      pore.spread[3],      pore.spread[4],     pore.spread[5]};
  });
  mapLocalFraction(selection, job.map.edge, job.map.reach, job.map.output);
  return {.count = std::ssize(pores), .profiles = measureProfiles(selection)};
}

void run(const PoreEffectJob& job) {
  const SolvedField solved(job.field);
  const EffectSettings settings{job.box.from, static_cast<std::size_t>(job.count), job.axis, job.compliance, job.length,
                                job.scratch};
  writeTable(job.output, measureEffects(solved.field, Volume::open(job.numbers), settings),
             [](const PoreEffect& effect) {
               return std::array{effect.wallStress, effect.extraStrain};
             });
}

void run(const StressAroundJob& job) {
  const SolvedField solved(job.field);
  const Volume table = Volume::open(job.balls);
  std::vector<DefectBall> balls;
  for (Index ball = 0; ball < table.size()[1]; ++ball) {
    const double* const row = table.values<double>() + 4 * ball;
    balls.push_back({{row[0], row[1], row[2]}, row[3]});
  }
  writeTable(job.output, stressesAround(solved.field, balls), [](const Voigt& stress) { return stress; });
}

void run(const PoresWithinJob& job) {
  const Volume numbers = Volume::open(job.numbers);
  writeTable(job.output, countWithin(numbers, RunLengthMask(numbers.size(), job.outline), job.count),
             [](Index voxels) { return std::array{static_cast<double>(voxels)}; });
}

PitsJob::Result run(const PitsJob& job) {
  const Volume classes = Volume::open(job.classes);
  PitsJob::Result result;
  for (const Pit& pit : findPits(readSelection(job, classes), job.axis))
    result.push_back({.voxel = pit.voxel, .area = pit.projectedArea});
  return result;
}

void run(const FillPoresJob& job) {
  fillPores(Volume::open(job.classes), job.box.from, Volume::open(job.numbers), {job.pores.begin(), job.pores.end()},
            job.into, job.output);
}

ThicknessJob::Result run(const ThicknessJob& job) {
  const Volume classes = Volume::open(job.classes);
  Progress progress(classes.size()[2], advanceOf(job));
  const auto walls = measureThickness(readSelection(job, classes), Volume::open(job.levels), job.isVoid,
                                      job.spots.has_value(), job.scratch, job.output, progress);
  if (!walls) return {.bounded = false};
  const auto rowOf = [](const InnerBall& ball) {
    return std::array<double, 4>{2 * ball.radius, ball.centre[0], ball.centre[1], ball.centre[2]};
  };
  writeTable(job.walls, walls->patches, rowOf);
  if (job.spots) writeTable(*job.spots, walls->spots, rowOf);
  return {.bounded = true};
}

ThinnestWallJob::Result run(const ThinnestWallJob& job) {
  const Volume walls = Volume::open(job.walls);
  return {.row = thinnestWithin(walls, RunLengthMask(job.size, job.outline), job.size)};
}

ConfigurationsJob::Result run(const ConfigurationsJob& job) {
  const Volume classes = Volume::open(job.classes);
  const auto counts = countConfigurations(readSelection(job, classes));
  return {.counts = counts, .area = areaOfConfigurations(counts, job.spacing)};
}

ProfilesJob::Result run(const ProfilesJob& job) {
  const Volume classes = Volume::open(job.classes);
  return measureProfiles(readSelection(job, classes));
}

}  // namespace tomomech
