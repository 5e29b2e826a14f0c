#include <set>

#include "core/boxel_axis.h"
#include "jobs/jobs.h"
#include "jobs/solved_field.h"
#include "image/morphology/distribution.h"
#include "fields/pore_effect.h"
#include "image/morphology/pores.h"
#include "image/morphology/thickness.h"

namespace tomomech {
namespace {

Selection readSelection(const Json& job, const Volume& classes) {
  return {classes, job.at("wanted"), job.at("outside"), job.at("spacing")};
}

/// `cellsOf(row)` gives an array with a value for each column. A table without rows gets one of zeros.
template <class Row, class Cells>
void writeTable(const std::string& path, const std::vector<Row>& rows, const Cells& cellsOf) {
  const auto count = static_cast<Index>(rows.size());
  const auto columns = static_cast<Index>(cellsOf(Row{}).size());
  Volume table = Volume::create(path, {std::max<Index>(1, count), columns, 1}, VoxelType::float64);
  for (Index row = 0; row < count; ++row) {
    const auto cells = cellsOf(rows[row]);
    for (Index column = 0; column < columns; ++column)
      table.writable<double>()[column * count + row] = std::isinf(cells[column]) ? NAN : cells[column];
  }
}

/// A pore is as sure as its surest sighting. One that has none reached half the contrast, and is certain.
void writeFineMeasures(const Json& fine, const std::vector<Pore>& pores, const Volume& numbers) {
  std::vector<std::array<double, 2>> rows(pores.size());
  std::ranges::transform(pores, rows.begin(), [](const Pore& pore) { return std::array{pore.content, -1.0}; });
  const Volume sightings = Volume::open(fine.at("sightings"));
  for (Index item = 0; item + 1 < sightings.size()[1]; ++item) {
    const double* const sighting = sightings.values<double>() + 2 * item;
    const std::uint32_t number = numbers.values<std::uint32_t>()[static_cast<Index>(sighting[0])];
    if (number > 0) rows[number - 1][1] = std::max(rows[number - 1][1], sighting[1]);
  }
  writeTable(fine.at("table"), rows, [](const auto& row) { return std::array{row[0], row[1] < 0 ? 1 : row[1]}; });
}

}  // namespace

Json poresJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  const Selection selection = readSelection(job, classes);
  Volume numbers = Volume::create(job.at("numbers"), classes.size(), VoxelType::uint32);
  Progress progress(4, emitFraction);
  const std::optional<Volume> blend =
      job.contains("fine") ? std::optional(Volume::open(job.at("fine").at("blend"))) : std::nullopt;
  const std::vector<Pore> pores =
      measurePores(selection, {job.at("diagonals"), job.at("axis"), job.at("scratch"), blend ? &*blend : nullptr},
                   numbers, progress);
  if (blend) writeFineMeasures(job.at("fine"), pores, numbers);
  writeTable(job.at("table"), pores, [](const Pore& pore) {
    const auto real = [](auto value) { return static_cast<double>(value); };
    return std::array{real(pore.voxels),   pore.centre[0],     pore.centre[1],  pore.centre[2], pore.diameters[0],
                      pore.diameters[1],   pore.diameters[2],  pore.tilt,       pore.area,      pore.projectedArea,
                      pore.depth,          pore.gap,           real(pore.open), real(pore.cut), real(pore.voxel[0]),
                      real(pore.voxel[1]), real(pore.voxel[2])};
  });
  const Json& map = job.at("map");
  mapLocalFraction(selection, map.at("edge"), map.at("reach"), map.at("output"));
  return {{"count", pores.size()}, {"profiles", measureProfiles(selection)}};
}

Json poreEffectJob(const Json& job) {
  const SolvedField solved(job.at("field"));
  const EffectSettings settings{job.at("box").at("from"), job.at("count"),  job.at("axis"),
                                job.at("compliance"),     job.at("length"), job.at("scratch")};
  writeTable(job.at("output"), measureEffects(solved.field, Volume::open(job.at("numbers")), settings),
             [](const PoreEffect& effect) {
               return std::array{effect.wallStress, effect.extraStrain};
             });
  return Json::object();
}

Json fillPoresJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  const Volume numbers = Volume::open(job.at("numbers"));
  const std::set<std::uint32_t> pores = job.at("pores");
  const Extent from = job.at("box").at("from");
  const int into = job.at("into");
  Volume filled = Volume::create(job.at("output"), classes.size(), classes.type());
  forEachInParallel(classes.size(), [&](const Extent& voxel, Index offset) {
    const std::uint32_t number = numbers.values<std::uint32_t>()[offsetOf(numbers.size(), from[0] + voxel[0],
                                                                          from[1] + voxel[1], from[2] + voxel[2])];
    filled.setIndex(offset, number != 0 && pores.contains(number) ? into : classes.indexAt(offset));
  });
  return Json::object();
}

Json thicknessJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  Progress progress(classes.size()[2], emitFraction);
  return {{"bounded", measureThickness(readSelection(job, classes), job.at("scratch"), job.at("output"), progress)}};
}

Json configurationsJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  const auto counts = countConfigurations(readSelection(job, classes));
  return {{"counts", counts}, {"area", areaOfConfigurations(counts, job.at("spacing"))}};
}

Json profilesJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  return measureProfiles(readSelection(job, classes));
}

Json facesJob(const Json& job) {
  Json result = Json::array();
  for (const auto [faces, neighbours] : compareFaces(Volume::open(job.at("classes"))))
    result.push_back({{"faces", faces}, {"neighbours", neighbours}});
  return result;
}

Json mapSampleJob(const Json& job) {
  const Json& map = job.at("map");
  const Volume volume = Volume::open(map.at("volume"));
  const Region region = readRegion(job.at("region"));
  const Index edge = map.value("edge", 1);
  const Extent voxels =
      map.value("voxels", Extent{volume.size()[0] * edge, volume.size()[1] * edge, volume.size()[2] * edge});
  if (!fitsIn(region, voxels)) throw std::out_of_range("the region lies outside the volume");
  const std::optional<Volume> table =
      map.contains("table") ? std::optional(Volume::open(map.at("table"))) : std::nullopt;
  const double* const column =
      table ? table->values<double>() + map.at("column").get<Index>() * table->size()[0] : nullptr;
  Volume output = Volume::create(job.at("output"), region.size, VoxelType::float32);
  volume.withValues([&](const auto* values) {
    forEachInParallel(region.size, [&](const Extent& sample, Index offset) {
      const auto cell = [&](int axis) {
        return BoxelAxis{voxels[axis], volume.size()[axis]}.cellOf(region.from[axis] +
                                                                   sample[axis] * region.step[axis]);
      };
      double value = values[offsetOf(volume.size(), cell(0), cell(1), cell(2))];
      if (column != nullptr) value = value == 0 ? NAN : column[static_cast<Index>(value) - 1];
      output.writable<float>()[offset] = static_cast<float>(value);
    });
  });
  return Json::object();
}

}  // namespace tomomech
