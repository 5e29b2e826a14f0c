#include <omp.h>

#include "physics/fracture/staggered.h"
#include "parallel/shared_file.h"
#include "jobs/read_crack_model.h"
#include "jobs/read_path.h"

namespace tomomech {
namespace {

constexpr std::array<const char*, 5> kCrackStatusNames = {"running", "finished", "parted", "step-limit",
                                                          "not-converged"};

/// Follows a path, tells of each step, and keeps the fields of some.
class FractureRun {
 public:
  explicit FractureRun(const Json& job)
      : folder_(job.at("folder")),
        mostFrames_(job.at("frames")),
        setup_(job),
        solver_(setup_.model(), readPath(job.at("path")),
                {job.at("partedBelow"), job.at("maxSteps"), setup_.mostCuts()}),
        checkpoint_(folder_ + "/checkpoint", solver_.state()) {}

  Json run() {
    if (const auto note = checkpoint_.restore()) record_ = Json::parse(*note);
    const std::size_t resumed = record_.at("steps").size();
    for (const Json& step : record_.at("steps")) emit({{"event", {{"step", step}}}});
    solver_.run([this](const CrackStep& step) { note(step); });
    const CrackStatus status = solver_.tally().status;
    if (status != CrackStatus::notConverged) writeCrack();
    record_.update({{"status", kCrackStatusNames[static_cast<int>(status)]},
                    {"residual", setup_.model().residual()},
                    {"origin", solver_.tally().origin},
                    {"resumedAfter", resumed}});
    return record_;
  }

 private:
  [[nodiscard]] std::string pathOf(const std::string& name, int step) const {
    return folder_ + "/" + name + "-" + std::to_string(step) + ".nrrd";
  }

  void note(const CrackStep& step) {
    Json& steps = record_.at("steps");
    const int number = static_cast<int>(steps.size());
    steps.push_back({{"time", step.time},
                     {"strain", tensorComponents(step.reached.strain)},
                     {"stress", tensorComponents(step.reached.stress)},
                     {"dissipated", step.dissipated},
                     {"damage", step.mostDamage},
                     {"iterations", step.iterations},
                     {"passes", step.passes},
                     {"onPath", step.endsPathStep}});
    keepFrame(number);
    // A run that goes on from here must still take a step, whose fields are then the last.
    if (checkpoint_.isDue() && !solver_.isLast()) checkpoint_.save(record_.dump());
    emit({{"event", {{"step", steps.back()}}}});
  }

  /// The number of steps is not known beforehand. So whenever there are too many frames, every second one goes.
  void keepFrame(int number) {
    std::vector<int> frames = record_.at("frames");
    int stride = record_.at("stride");
    if ((number + 1) % stride != 0 && !solver_.isLast()) return;
    writeFields(number);
    frames.push_back(number);
    if (frames.size() > mostFrames_) {
      stride *= 2;
      std::erase_if(frames,
                    [&](int frame) { return (frame + 1) % stride != 0 && !(frame == number && solver_.isLast()); });
      // Files go only once no checkpoint names them.
      record_.update({{"frames", frames}, {"stride", stride}});
      if (!solver_.isLast()) checkpoint_.save(record_.dump());
      for (int frame = 0; frame <= number && ranks::own() == 0; ++frame) {
        if (std::ranges::find(frames, frame) != frames.end()) continue;
        for (const std::string& path : {pathOf("damage", frame), pathOf("stress", frame)})
          std::filesystem::remove(std::u8string(path.begin(), path.end()));
      }
    }
    record_.at("frames") = frames;
  }

  void writeFields(int number) {
    const PlainCells& cells = setup_.cells();
    SharedVolume damage(pathOf("damage", number), cells.size, VoxelType::float32);
    SharedVolume stress(pathOf("stress", number), cells.size, VoxelType::float32);
    std::copy_n(setup_.model().damage().begin(), cells.count(), damage.writable<float>());
    setup_.model().largestStresses(stress.writable<float>());
    for (Index cell = 0; cell < cells.count(); ++cell) {
      if (cells.materials[cell] == 0) damage.writable<float>()[cell] = stress.writable<float>()[cell] = NAN;
    }
    damage.finish();
    stress.finish();
  }

  void writeCrack() {
    const BreakSteps& steps = solver_.broken();
    SharedVolume broken(folder_ + "/broken.nrrd", setup_.cells().size, VoxelType::uint32);
    std::ranges::copy(steps, broken.writable<std::uint32_t>());
    broken.finish();
    const std::vector<Facet> facets = setup_.model().facets(steps);
    record_["facets"] = ranks::sum(facets.size());
    if (record_["facets"] == 0) return;
    SharedVolume list(folder_ + "/facets.nrrd", {sizeof(Facet) / sizeof(float), std::ssize(facets), 1},
                      VoxelType::float32, 1, 1);
    std::ranges::copy(facets, list.writable<Facet>());
    list.finish();
  }

  std::string folder_;
  std::size_t mostFrames_;
  CrackSetup setup_;
  StaggeredSolver solver_;
  Checkpoint checkpoint_;
  Json record_ = {{"steps", Json::array()}, {"frames", Json::array()}, {"stride", 1}};
};

}  // namespace

Json fractureJob(const Json& job) {
  // On a small grid, threads would spend longer waiting for each other than working.
  if (pointCount(job.at("grid").at("cells")) < 20'000) omp_set_num_threads(1);
  return FractureRun(job).run();
}

}  // namespace tomomech
