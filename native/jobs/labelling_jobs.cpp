#include <numeric>

#include "jobs/jobs.h"
#include "jobs/read_shape.h"
#include "image/segmentation/classifier.h"
#include "image/segmentation/clean_up.h"
#include "image/masks/convex_hull.h"
#include "image/segmentation/local_threshold.h"
#include "image/segmentation/partial_volume.h"
#include "image/segmentation/watershed.h"

namespace tomomech {

Json outlineJob(const Json& job) {
  const std::string path = job.at("output");
  RunLengthMask::write(runsWithin(job.at("supports"), job.at("size")), path);
  const RunLengthMask mask(job.at("size"), path);
  const Region box = mask.innerBox();
  return {{"voxels", mask.voxels()}, {"innerBox", {{"from", box.from}, {"size", box.size}}}};
}

Json regionJob(const Json& job) {
  const std::optional<Volume> classes =
      job.contains("classes") ? std::optional(Volume::open(job.at("classes"))) : std::nullopt;
  return writeOutline(readShape(job.at("shape"), job.at("size"), classes ? &*classes : nullptr), job.at("output"));
}

Json sampleOutlineJob(const Json& job) {
  const Extent size = job.at("size");
  const Region region = readRegion(job.at("region"));
  if (!fitsIn(region, size)) throw std::out_of_range("the region lies outside the volume");
  const RunLengthMask mask = readOutline(job, size);
  Volume output = Volume::create(job.at("output"), region.size, VoxelType::uint8);
  forEachInParallel(region.size, [&](const Extent& sample, Index offset) {
    const auto along = [&](int axis) { return region.from[axis] + sample[axis] * region.step[axis]; };
    const auto holds = [x = along(0)](const Run& run) { return run.first <= x && x <= run.last; };
    output.setIndex(offset, std::ranges::any_of(mask.runs(along(1) + size[1] * along(2)), holds) ? 1 : 0);
  });
  return Json::object();
}

Json limitClassesJob(const Json& job) {
  const Volume input = Volume::open(job.at("classes"));
  const int outside = job.at("count");
  Volume classes = Volume::createIndexed(job.at("output"), input.size(), outside + 2);
  std::vector<int> same(outside + 1);
  std::iota(same.begin(), same.end(), 0);
  std::vector<Index> counts = relabel(input, same, readOutline(job, input.size()), outside + 1, classes);
  BitVolume::ofClasses(input, {outside}).forEach([&](Index row, Index x) {
    classes.setIndex(row * input.size()[0] + x, outside);
  });
  counts.pop_back();
  return {{"counts", counts}};
}

Json classifyJob(const Json& job) {
  const Volume grey = Volume::open(job.at("volume"));
  Volume classes = Volume::create(job.at("output"), grey.size(), VoxelType::uint8);
  const Json& rule = job.at("rule");
  Progress progress(grey.size()[2], emitFraction);
  if (rule.at("kind") == "local") {
    const RunLengthMask mask = readOutline(job, grey.size());
    thresholdLocally(grey, mask, mask.bits().shrunk(rule.value("skin", 0), BitVolume::Reach::ball),
                     rule.at("start"), rule.at("window"), classes);
  } else if (rule.at("kind") == "watershed") {
    watershed(grey, rule.at("levels"), classes, progress);
  } else {
    classifyByExample(grey, rule.at("examples"), classes, progress);
  }
  return Json::object();
}

Json cleanJob(const Json& job) {
  const Volume input = Volume::open(job.at("classes"));
  const std::string path = job.at("output");
  const int outside = job.at("count");
  const RunLengthMask mask = readOutline(job, input.size());
  Volume classes = Volume::createIndexed(path, input.size(), outside + 1);
  std::vector<Index> counts = relabel(input, job.at("table"), mask, outside, classes);
  std::vector<int> same(outside + 1);
  std::iota(same.begin(), same.end(), 0);
  for (const Json& step : job.at("steps")) {
    if (step.at("kind") == "islands") {
      removeIslands(classes, step.at("index"), step.at("smallerThan"), outside);
    } else if (step.at("kind") == "holes") {
      fillHoles(classes, step.at("index"), step.at("smallerThan"), outside);
    } else if (step.at("kind") == "paint") {
      const int into = step.at("into");
      (readShape(step.at("shape"), input.size(), &classes) & mask.bits()).forEach([&](Index row, Index x) {
        classes.setIndex(row * input.size()[0] + x, into);
      });
    } else if (step.at("kind") == "merge") {
      std::vector<int> table = same;
      table.at(step.at("index")) = step.at("into");
      relabel(classes, table, mask, outside, classes);
    } else {
      Volume scratch = Volume::create(job.at("scratch"), input.size(), VoxelType::uint8);
      open(classes, step.at("index"), step.at("kind") == "close", step.at("radius"), step.at("into"), outside, scratch);
    }
  }
  if (!job.at("steps").empty()) counts = relabel(classes, same, mask, outside, classes);
  return {{"counts", counts}};
}

Json componentsJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  return {{"count", connect(findRuns(classes, job.at("index"), false), classes.size(), true).voxels.size()}};
}

Json partialVolumeJob(const Json& job) {
  const Volume grey = Volume::open(job.at("volume"));
  Volume blend = Volume::create(job.at("output"), grey.size(), VoxelType::uint8, 2);
  return splitInterfaceVoxels(grey, Volume::open(job.at("classes")), job.at("count"), blend);
}

}  // namespace tomomech
