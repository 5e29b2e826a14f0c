#include "geometry/designs/density_map.h"
#include "jobs/read_design.h"

namespace tomomech {

DesignOffsetJob::Result run(const DesignOffsetJob& job) {
  return offsetForDensity(readSolid(job.solid), readBounds(job.bounds), job.density);
}

DesignDistancesJob::Result run(const DesignDistancesJob& job) {
  const Solid solid = readSolid(job.solid);
  std::vector<double> distances(job.points.size());
  std::ranges::transform(job.points, distances.begin(),
                         [&](const Spacing& at) { return solid.distance(readPoint(at)); });
  return distances;
}

DensityMapJob::Result run(const DensityMapJob& job) {
  Volume map = Volume::create(job.output, job.frame.size, VoxelType::uint8);
  return {.uncutDensity = mapDensity(readSolid(job.solid), readFrame(job.frame), job.rule, map)};
}

void run(const DesignOutlineJob& job) {
  Volume outline = Volume::create(job.output, job.frame.size, VoxelType::float32);
  std::ranges::transform(paintSolid(readSolid(job.solid), readFrame(job.frame), readPose(job.pose), 0, 1),
                         outline.writable<float>(), [](double share) { return share >= 0.5 ? 0 : NAN; });
}

DensityBlendJob::Result run(const DensityBlendJob& job) {
  const Volume map = Volume::open(job.volume);
  Volume blend = Volume::create(job.output, map.size(), VoxelType::uint8, 2);
  const auto [empty, solid] = blendByDensity(map, Volume::open(job.classes), blend);
  return {empty, solid};
}

}  // namespace tomomech
