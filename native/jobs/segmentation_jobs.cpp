#include <numeric>

#include "image/masks/convex_hull.h"
#include "image/segmentation/classifier.h"
#include "image/segmentation/clean_up.h"
#include "image/segmentation/local_threshold.h"
#include "image/segmentation/partial_volume.h"
#include "image/segmentation/segment.h"
#include "image/segmentation/watershed.h"
#include "jobs/read_shape.h"

namespace tomomech {
namespace {

/// The table for `relabel` that keeps each class, and the outside after them.
std::vector<int> sameClasses(int outside) {
  std::vector<int> table(outside + 1);
  std::iota(table.begin(), table.end(), 0);
  return table;
}

void takeStep(const protocol::CleanStep& step, const CleanJob& job, const RunLengthMask& mask, Volume& classes) {
  const int outside = job.count;
  std::visit(Overloaded{[&](const protocol::CleanStepIslands& small) {
                          const bool areIslands = small.kind == protocol::CleanStepIslandsKind::islands;
                          (areIslands ? removeIslands : fillHoles)(classes, small.index, small.smallerThan, outside);
                        },
                        [&](const protocol::CleanStepPaint& stroke) {
                          paint(readShape(stroke.shape, classes.size(), &classes) & mask.bits(), stroke.into, classes);
                        },
                        [&](const protocol::CleanStepMerge& merge) {
                          std::vector<int> table = sameClasses(outside);
                          table.at(merge.index) = merge.into;
                          relabel(classes, table, mask, outside, classes);
                        },
                        [&](const protocol::CleanStepOpen& opening) {
                          Volume scratch = Volume::create(job.scratch, classes.size(), VoxelType::uint8);
                          open(classes, opening.index, opening.kind == protocol::CleanStepOpenKind::close,
                               opening.radius, opening.into, outside, scratch);
                        }},
             step.form);
}

}  // namespace

SegmentJob::Result run(const SegmentJob& job) {
  const Volume volume = Volume::open(job.volume);
  std::vector<double> labels = job.thresholds ? std::vector<double>(job.thresholds->size() + 1) : storedLabels(volume);
  if (job.thresholds) std::iota(labels.begin(), labels.end(), 0);
  const std::vector<double> thresholds = job.thresholds.value_or(std::vector(labels.begin(), labels.end() - 1));
  return {.labels = labels, .counts = classify(volume, thresholds, job.output)};
}

OutlineJob::Result run(const OutlineJob& job) {
  return writeMask(runsWithin(job.supports, job.size), job.size, job.output);
}

RegionJob::Result run(const RegionJob& job) {
  const std::optional<Volume> classes = openIfGiven(job.classes);
  return writeMask(readShape(job.shape, job.size, pointerTo(classes)).runs(), job.size, job.output);
}

LimitClassesJob::Result run(const LimitClassesJob& job) {
  const Volume input = Volume::open(job.classes);
  const int outside = job.count;
  Volume classes = Volume::createIndexed(job.output, input.size(), outside + 2);
  std::vector<Index> counts =
      relabel(input, sameClasses(outside), RunLengthMask(input.size(), job.outline), outside + 1, classes);
  paint(BitVolume::ofClasses(input, {outside}), outside, classes);
  counts.pop_back();
  return {.counts = counts};
}

void run(const ClassifyJob& job) {
  const Volume grey = Volume::open(job.volume);
  Volume classes = Volume::create(job.output, grey.size(), VoxelType::uint8);
  Progress progress(grey.size()[2], advanceOf(job));
  std::visit(
      Overloaded{
          [&](const protocol::ClassRuleLocal& rule) {
            const RunLengthMask mask(grey.size(), job.outline);
            thresholdLocally(grey, mask, mask.bits().shrunk(rule.skin.value_or(0), BitVolume::Reach::ball), rule.start,
                             rule.window, classes);
          },
          [&](const protocol::ClassRuleWatershed& rule) { watershed(grey, rule.levels, classes, progress); },
          [&](const protocol::ClassRuleExamples& rule) { classifyByExample(grey, rule.examples, classes, progress); }},
      job.rule.form);
}

CleanJob::Result run(const CleanJob& job) {
  const Volume input = Volume::open(job.classes);
  const RunLengthMask mask(input.size(), job.outline);
  Volume classes = Volume::createIndexed(job.output, input.size(), job.count + 1);
  const std::vector<Index> counts = relabel(input, job.table, mask, job.count, classes);
  if (job.steps.empty()) return {.counts = counts};
  for (const protocol::CleanStep& step : job.steps) takeStep(step, job, mask, classes);
  return {.counts = relabel(classes, sameClasses(job.count), mask, job.count, classes)};
}

ComponentsJob::Result run(const ComponentsJob& job) {
  const Volume classes = Volume::open(job.classes);
  return {.count = std::ssize(connect(findRuns(classes, job.index, false), classes.size(), true).voxels)};
}

PartialVolumeJob::Result run(const PartialVolumeJob& job) {
  const Volume grey = Volume::open(job.volume);
  Volume blend = Volume::create(job.output, grey.size(), VoxelType::uint8, 2);
  return splitInterfaceVoxels(grey, Volume::open(job.classes), job.count, blend);
}

}  // namespace tomomech
