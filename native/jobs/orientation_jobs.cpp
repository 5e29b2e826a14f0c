#include "image/grains/fibre_directions.h"
#include "image/grains/laguerre.h"
#include "image/grains/split_classes.h"
#include "jobs/jobs.h"

namespace tomomech {

Json grainMapJob(const Json& job) {
  std::vector<Seed> seeds;
  for (const Json& seed : job.at("seeds")) seeds.push_back({seed.at("centre"), seed.at("weight")});
  const Spacing spacing = job.at("spacing");
  Volume numbers = Volume::createIndexed(job.at("output"), job.at("size"), seeds.size() + 1);
  paintGrains(seeds, spacing, numbers);
  for (int pass = 0; pass < job.at("rounding").get<int>(); ++pass) {
    centreSeeds(numbers, spacing, seeds);
    paintGrains(seeds, spacing, numbers);
  }
  Json result = Json::array();
  for (const Seed& seed : seeds) result.push_back({{"centre", seed.centre}, {"weight", seed.weight}});
  return result;
}

Json fibreDirectionsJob(const Json& job) {
  const Volume grey = Volume::open(job.at("volume"));
  Volume numbers = Volume::create(job.at("output"), grey.size(), VoxelType::uint16);
  Progress progress(8 * grey.size()[2], emitFraction);
  const FibreSettings settings{job.at("spacing"), job.at("position"), job.at("smoothing"), job.at("window"),
                               job.at("scratch")};
  const FibreDirections found = findFibreDirections(grey, Volume::open(job.at("classes")), settings, numbers, progress);
  return {{"sums", found.sums}, {"tensor", found.tensor}, {"clarity", found.clarity}};
}

Json splitClassesJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  std::map<int, Volume> grains;
  for (const Json& split : job.at("splits")) grains.emplace(split.at("position"), Volume::open(split.at("numbers")));
  const std::size_t most = job.at("most");
  std::vector<ClassPart> parts = findParts(classes, job.at("count"), grains, most);
  if (parts.size() > most) return nullptr;
  Volume positions = Volume::createIndexed(job.at("output"), classes.size(), parts.size() + 1);
  Volume rows = Volume::createIndexed(job.at("rows"), classes.size(), parts.size() + 1);
  writeParts(classes, grains, parts, positions, rows);
  Json result = Json::array();
  for (const ClassPart& part : parts)
    result.push_back(
        {{"parent", part.parent}, {"number", part.number}, {"voxels", part.voxels}, {"voxel", part.voxel}});
  return result;
}

}  // namespace tomomech
