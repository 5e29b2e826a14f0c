#include "geometry/registration/deviation.h"
#include "geometry/registration/registration.h"
#include "geometry/registration/strut_gauge.h"
#include "jobs/design_input.h"

namespace tomomech {
namespace {

BuiltPart readPart(const Json& job) {
  return {Volume::open(job.at("part").at("levels")), readPoint(job.at("part").at("spacing"))};
}

Json describe(const Pose& pose) {
  Json rotation = Json::array();
  for (int row = 0; row < 3; ++row) rotation.push_back(describePoint(pose.rotation.row(row)));
  return {{"rotation", rotation}, {"translation", describePoint(pose.translation)}};
}

}  // namespace

Json partLevelsJob(const Json& job) {
  const Volume grey = Volume::open(job.at("volume"));
  Volume levels = Volume::create(job.at("output"), grey.size(), VoxelType::uint8);
  writeLevels(grey, Volume::open(job.at("classes")), job.at("isSolid"), levels);
  return Json::object();
}

Json registerDesignJob(const Json& job) {
  const auto alignment = readChoice<Alignment>(job.at("alignment"), {"automatic", "refine", "manual"});
  const Registration found = registerDesign(readSolid(job.at("solid")), readBounds(job.at("bounds")), readPart(job),
                                            alignment, readPose(job.at("pose")));
  return {{"pose", describe(found.pose)},
          {"scanMatched", found.scanMatched},
          {"designMatched", found.designMatched},
          {"tolerance", found.tolerance},
          {"sizeRatio", found.sizeRatio}};
}

Json measureStrutsJob(const Json& job) {
  Json result = Json::array();
  for (const StrutMeasures& strut :
       measureStruts(readStruts(job.at("struts")), readPose(job.at("pose")), readPart(job))) {
    result.push_back({{"shown", strut.shown},
                      {"joined", strut.joined},
                      {"present", strut.present},
                      {"meanDiameter", strut.meanDiameter},
                      {"leastDiameter", strut.leastDiameter},
                      {"waviness", strut.waviness},
                      {"offset", strut.offset},
                      {"porosity", strut.porosity},
                      {"thinnest", describePoint(strut.thinnest)}});
  }
  return result;
}

Json deviationJob(const Json& job) {
  const Solid design = readSolid(job.at("solid"));
  const BuiltPart part = readPart(job);
  const Comparison comparison{design, part, readPose(job.at("pose"))};
  const Extent& size = part.frame().size;
  Volume powder = Volume::create(job.at("powder"), size, VoxelType::float32);
  Volume map = Volume::create(job.at("output"), size, VoxelType::float32);
  const std::vector<Index> particles = findLoosePowder(comparison, powder);
  const std::vector<double> sample = mapDeviation(comparison, powder, job.at("reach"), job.at("scratch"), map);
  if (job.contains("numbers")) {
    Volume numbers = Volume::create(job.at("numbers"), size, VoxelType::uint32);
    numberStruts(comparison, map, 2 * job.at("reach").get<double>(), numbers);
  }
  return {{"particles", particles}, {"sample", sample}};
}

Json partDensityJob(const Json& job) {
  const Frame frame = readFrame(job.at("frame"));
  Volume map = Volume::create(job.at("output"), frame.size, VoxelType::uint8);
  readPart(job).mapDensity(frame, readPose(job.at("pose")), map);
  return Json::object();
}

Json carryToScanJob(const Json& job) {
  const Volume values = Volume::open(job.at("volume"));
  const Frame frame = readFrame(job.at("frame"));
  const Frame scan = readFrame(job.at("scan"));
  Volume output = Volume::create(job.at("output"), scan.size, VoxelType::float32);
  carryToScan(values, frame, readPose(job.at("pose")), scan, output);
  return summariseByStrut(values, frame, readStruts(job.at("struts")));
}

}  // namespace tomomech
