#include "image/grains/fibre_directions.h"
#include "image/grains/laguerre.h"
#include "image/grains/split_classes.h"
#include "jobs/jobs.h"

namespace tomomech {

GrainMapJob::Result run(const GrainMapJob& job) {
  std::vector<Seed> seeds;
  seeds.reserve(job.seeds.size());
  for (const protocol::Seed& seed : job.seeds) seeds.push_back({seed.centre, seed.weight});
  Volume numbers = Volume::createIndexed(job.output, job.size, seeds.size() + 1);
  paintGrains(seeds, job.spacing, numbers);
  for (int pass = 0; pass < job.rounding; ++pass) {
    centreSeeds(numbers, job.spacing, seeds);
    paintGrains(seeds, job.spacing, numbers);
  }
  GrainMapJob::Result result;
  for (const Seed& seed : seeds) result.push_back({.centre = seed.centre, .weight = seed.weight});
  return result;
}

FibreDirectionsJob::Result run(const FibreDirectionsJob& job) {
  const Volume grey = Volume::open(job.volume);
  Volume numbers = Volume::create(job.output, grey.size(), VoxelType::uint16);
  Progress progress(8 * grey.size()[2], advanceOf(job));
  const FibreSettings settings{job.spacing, job.position, job.smoothing, job.window, job.scratch};
  const FibreDirections found = findFibreDirections(grey, Volume::open(job.classes), settings, numbers, progress);
  return {.sums = found.sums, .tensor = found.tensor, .clarity = found.clarity};
}

SplitClassesJob::Result run(const SplitClassesJob& job) {
  const Volume classes = Volume::open(job.classes);
  std::map<int, Volume> grains;
  for (const auto& split : job.splits) grains.emplace(split.position, Volume::open(split.numbers));
  std::vector<ClassPart> parts = findParts(classes, job.count, grains, job.most);
  if (std::ssize(parts) > job.most) return std::nullopt;
  Volume positions = Volume::createIndexed(job.output, classes.size(), parts.size() + 1);
  Volume rows = Volume::createIndexed(job.rows, classes.size(), parts.size() + 1);
  writeParts(classes, grains, parts, positions, rows);
  std::vector<protocol::ClassPart> result;
  result.reserve(parts.size());
  for (const ClassPart& part : parts)
    result.push_back({.parent = part.parent, .number = part.number, .voxels = part.voxels, .voxel = part.voxel});
  return result;
}

}  // namespace tomomech
