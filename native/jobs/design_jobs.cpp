#include "geometry/designs/density_map.h"
#include "image/simulation/phantom.h"
#include "jobs/design_input.h"

namespace tomomech {

Json designOffsetJob(const Json& job) {
  return offsetForDensity(readSolid(job.at("solid")), readBounds(job.at("bounds")), job.at("density"));
}

Json designDistancesJob(const Json& job) {
  const Solid solid = readSolid(job.at("solid"));
  Json distances = Json::array();
  for (const Json& point : job.at("points")) distances.push_back(solid.distance(readPoint(point)));
  return distances;
}

Json densityMapJob(const Json& job) {
  const Frame frame = readFrame(job.at("frame"));
  Volume map = Volume::create(job.at("output"), frame.size, VoxelType::uint8);
  const auto rule = readChoice<DensityRule>(job.at("rule"), {"PV", "VFG", "VA", "PFS", "CS"});
  return {{"uncutDensity", mapDensity(readSolid(job.at("solid")), frame, rule, map)}};
}

Json densityBlendJob(const Json& job) {
  const Volume map = Volume::open(job.at("volume"));
  Volume blend = Volume::create(job.at("output"), map.size(), VoxelType::uint8, 2);
  return blendByDensity(map, Volume::open(job.at("classes")), blend);
}

Json simulateDesignJob(const Json& job) {
  const Frame frame = readFrame(job.at("frame"));
  const Phantom phantom{frame.size, job.at("background"), {}, job.at("blur"), job.at("noise"), job.at("seed")};
  const double contrast = job.at("grey").get<double>() - phantom.background;
  const double edge = frame.spacing.minCoeff();
  std::vector<double> greys(pointCount(frame.size));
  readSolid(job.at("solid")).sweep(frame, readPose(job.at("pose")), edge, [&](const Extent& voxel, double distance) {
    greys[frame.offset(voxel)] = phantom.background + contrast * std::clamp(0.5 - distance / edge, 0.0, 1.0);
  });
  recordScan(phantom, greys, job.at("output"));
  return Json::object();
}

}  // namespace tomomech
