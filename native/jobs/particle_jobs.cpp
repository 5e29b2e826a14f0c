#include "image/fibres/fibre_measures.h"
#include "image/particles/basins.h"
#include "image/particles/intrusion.h"
#include "image/particles/labels.h"
#include "image/particles/measures.h"
#include "io/table.h"
#include "jobs/read_selection.h"

namespace tomomech {
namespace {

template <class... Cells>
std::array<double, sizeof...(Cells)> rowOf(Cells... cells) {
  return {static_cast<double>(cells)...};
}

Basins readBasins(const std::string& folder, const protocol::BasinCounts& counts) {
  const Volume peaks = Volume::open(folder + "/peaks.nrrd");
  const Volume saddles = Volume::open(folder + "/saddles.nrrd");
  const auto cell = [](const Volume& table, Index row, Index column) {
    return table.values<double>()[column * table.size()[0] + row];
  };
  Basins found;
  for (Index row = 0; row < counts.basins; ++row) found.basins.push_back({cell(peaks, row, 0), cell(peaks, row, 1)});
  for (Index row = 0; row < counts.saddles; ++row)
    found.saddles.push_back({cell(saddles, row, 0), cell(saddles, row, 1), cell(saddles, row, 2)});
  return found;
}

}  // namespace

BasinsJob::Result run(const BasinsJob& job) {
  const Volume classes = Volume::open(job.classes);
  Volume numbers = Volume::create(job.folder + "/basins.nrrd", classes.size(), VoxelType::uint32);
  Progress progress(4 * classes.size()[2], advanceOf(job));
  const auto [basins, saddles] =
      findBasins(readSelection(job, classes), job.isOpenOutside, job.folder, numbers, progress);
  writeTable(job.folder + "/peaks.nrrd", basins, [](const Basin& own) { return rowOf(own.peak, own.voxels); });
  writeTable(job.folder + "/saddles.nrrd", saddles,
             [](const Saddle& own) { return rowOf(own.first, own.second, own.height); });
  return {.basins = std::ssize(basins), .saddles = std::ssize(saddles)};
}

ParticleSizesJob::Result run(const ParticleSizesJob& job) {
  const auto& [folder, counts, depth, noise, leastVoxels] = job.grouping;
  const Basins found = readBasins(folder, counts);
  return sizesOfGroups(found, groupBasins(found, depth, noise, leastVoxels));
}

ParticlesJob::Result run(const ParticlesJob& job) {
  const Volume classes = Volume::open(job.classes);
  const auto& [folder, counts, depth, noise, leastVoxels] = job.grouping;
  Volume numbers = Volume::create(job.numbers, classes.size(), VoxelType::uint32);
  labelParticles(Volume::open(folder + "/basins.nrrd"),
                 groupBasins(readBasins(folder, counts), depth, noise, leastVoxels), numbers);
  std::vector<bool> isApplied;
  auto fresh = static_cast<std::uint32_t>(counts.basins);
  enum class Edit { split, merge };
  for (const auto& [op, voxel] : job.edits) {
    isApplied.push_back(static_cast<Edit>(op) == Edit::split ? splitAt(voxel, job.spacing, ++fresh, numbers)
                                                             : mergeAt(voxel, job.spacing, numbers));
  }
  const auto [particles, contacts] = measureParticles(readSelection(job, classes), numbers, sortBySize(numbers),
                                                      Volume::open(folder + "/distances.nrrd"));
  writeTable(job.table, particles, [](const Particle& own) {
    const auto& [first, end] = own.bounds;
    return rowOf(own.voxels, own.centre[0], own.centre[1], own.centre[2], own.diameters[0], own.diameters[1],
                 own.diameters[2], own.direction[0], own.direction[1], own.direction[2], own.area, own.contactArea,
                 own.outerArea, own.inscribedRadius, own.neighbours, own.voxel[0], own.voxel[1], own.voxel[2], first[0],
                 first[1], first[2], end[0], end[1], end[2]);
  });
  writeTable(job.contacts, contacts,
             [](const Contact& own) { return rowOf(own.first, own.second, own.area, own.radius); });
  return {.count = std::ssize(particles), .contacts = std::ssize(contacts), .isApplied = isApplied};
}

IntrusionJob::Result run(const IntrusionJob& job) {
  const Volume classes = Volume::open(job.classes);
  Progress progress(100, advanceOf(job));
  IntrusionJob::Result result;
  for (const auto& [diameter, voxels] : intrude(readSelection(job, classes), job.scratch, progress))
    result.push_back({.diameter = diameter, .voxels = voxels});
  return result;
}

FibresJob::Result run(const FibresJob& job) {
  const Volume classes = Volume::open(job.classes);
  const Selection selection = readSelection(job, classes);
  const FibreImage image(selection, job.scratch);
  Volume numbers = Volume::create(job.numbers, classes.size(), VoxelType::uint32);
  Progress progress(2 * classes.size()[2], advanceOf(job));
  std::vector<FibreAxis> axes = traceFibres(image, job.radius, job.scratch, numbers, progress);
  std::ranges::stable_sort(axes, std::greater(), &FibreAxis::length);
  std::vector<Fibre> fibres;
  fibres.reserve(axes.size());
  for (const FibreAxis& axis : axes) fibres.push_back(measureFibre(image, axis, job.radius, job.margin));
  writeTable(job.table, fibres, [](const Fibre& own) {
    const Eigen::Matrix3d& tensor = own.tensor;
    return rowOf(own.length, own.diameter, own.curvature, own.cutEnds, own.chord[0], own.chord[1], own.chord[2],
                 tensor(0, 0), tensor(1, 1), tensor(2, 2), tensor(1, 2), tensor(0, 2), tensor(0, 1), own.middle[0],
                 own.middle[1], own.middle[2], own.innerLength, own.innerEnds, own.blockedEnds);
  });
  return {.count = std::ssize(fibres), .voxels = labelFibres(image, axes, job.radius, job.scratch, numbers)};
}

}  // namespace tomomech
