// The engine reads one JSON job from the first line of standard input and answers in JSON lines:
// any number of events, then {"result": ...} or {"error": ...}. With --processor it only names the best engine.
// With --supervised it also ends when that input does. With --resident it answers line after line until then.
// With --rank MODULE it is one of several under mpirun, of which the first is supervised.
#include <omp.h>

#include <condition_variable>
#include <cstdlib>
#include <iostream>
#include <map>
#include <mutex>
#include <queue>
#include <string_view>
#include <system_error>
#include <thread>

#include "core/errors.h"
#include "core/processor.h"
#include "fft/wisdom.h"
#include "jobs/jobs.h"

namespace {

using tomomech::Json;
namespace ranks = tomomech::ranks;

Json dispatch(const Json& job) {
  const std::map<std::string, Json (*)(const Json&)> jobs = {
      {"statistics", tomomech::statisticsJob},
      {"sample", tomomech::sampleJob},
      {"segment", tomomech::segmentJob},
      {"filter", tomomech::filterJob},
      {"inspect", tomomech::inspectJob},
      {"supports", tomomech::supportsJob},
      {"outline", tomomech::outlineJob},
      {"classify", tomomech::classifyJob},
      {"clean", tomomech::cleanJob},
      {"components", tomomech::componentsJob},
      {"partial-volume", tomomech::partialVolumeJob},
      {"padding", tomomech::paddingJob},
      {"grey-samples", tomomech::greySamplesJob},
      {"spots", tomomech::spotsJob},
      {"outliers", tomomech::outliersJob},
      {"fit-clipped", tomomech::fitClippedJob},
      {"fit-edges", tomomech::fitEdgesJob},
      {"surface", tomomech::surfaceJob},
      {"pieces", tomomech::piecesJob},
      {"part", tomomech::partJob},
      {"envelope", tomomech::envelopeJob},
      {"phase-volumes", tomomech::phaseVolumesJob},
      {"carry-blend", tomomech::carryBlendJob},
      {"occupancy", tomomech::occupancyJob},
      {"region", tomomech::regionJob},
      {"sample-outline", tomomech::sampleOutlineJob},
      {"limit-classes", tomomech::limitClassesJob},
      {"scan-densities", tomomech::scanDensitiesJob},
      {"simulate", tomomech::simulateJob},
      {"render", tomomech::renderJob},
      {"map-sample", tomomech::mapSampleJob},
      {"pores", tomomech::poresJob},
      {"pore-effect", tomomech::poreEffectJob},
      {"fill-pores", tomomech::fillPoresJob},
      {"thickness", tomomech::thicknessJob},
      {"configurations", tomomech::configurationsJob},
      {"profiles", tomomech::profilesJob},
      {"minimum-cut", tomomech::minimumCutJob},
      {"flow-limit", tomomech::flowLimitJob},
      {"limit-load", tomomech::limitLoadJob},
      {"crack-cells", tomomech::crackCellsJob},
      {"fracture", tomomech::fractureJob},
      {"smooth-damage", tomomech::smoothDamageJob},
      {"grain-map", tomomech::grainMapJob},
      {"fibre-directions", tomomech::fibreDirectionsJob},
      {"split-classes", tomomech::splitClassesJob},
      {"grain-bounds", tomomech::grainBoundsJob},
      {"shape-coefficients", tomomech::shapeCoefficientsJob},
      {"eigenstrain", tomomech::eigenstrainJob},
      {"diffraction", tomomech::diffractionJob},
      {"local-load", tomomech::localLoadJob},
      {"kernel-sums", tomomech::kernelSumsJob},
      {"faces", tomomech::facesJob},
      {"load-paths", tomomech::loadPathsJob},
      {"boxels", tomomech::boxelsJob},
      {"homogenise", tomomech::homogeniseJob},
      {"correlations", tomomech::correlationsJob},
      {"fourier-bounds", tomomech::fourierBoundsJob},
      {"contrast-series", tomomech::contrastSeriesJob},
      {"field-sample", tomomech::fieldSampleJob},
      {"field-summary", tomomech::fieldSummaryJob},
      {"material-point", tomomech::materialPointJob},
      {"load", tomomech::loadJob},
      {"microstructure", tomomech::microstructureJob},
      {"spectrum", tomomech::spectrumJob},
      {"mean-field", tomomech::meanFieldJob},
      {"train-reduced", tomomech::trainReducedJob},
      {"run-reduced", tomomech::runReducedJob},
      {"rebuild-reduced", tomomech::rebuildReducedJob},
      {"yardstick", tomomech::yardstickJob},
      {"transforms", tomomech::transformsJob},
      {"design-offset", tomomech::designOffsetJob},
      {"design-distances", tomomech::designDistancesJob},
      {"density-map", tomomech::densityMapJob},
      {"density-blend", tomomech::densityBlendJob},
      {"simulate-design", tomomech::simulateDesignJob},
      {"part-levels", tomomech::partLevelsJob},
      {"register-design", tomomech::registerDesignJob},
      {"measure-struts", tomomech::measureStrutsJob},
      {"deviation", tomomech::deviationJob},
      {"part-density", tomomech::partDensityJob},
      {"carry-to-scan", tomomech::carryToScanJob},
  };
  const auto found = jobs.find(job.at("job"));
  if (found == jobs.end()) throw std::invalid_argument("unknown job " + job.at("job").dump());
  if (found->first != "homogenise" && found->first != "load" && found->first != "fracture")
    ranks::requireAlone(found->first);
  // A resident engine must not keep the count of its last job.
  static const int usualThreads = omp_get_max_threads();
  omp_set_num_threads(job.value("threads", usualThreads));
  tomomech::Wisdom wisdom(job.value("wisdom", ""));
  Json result = found->second(job);
  if (ranks::own() == 0) wisdom.save();
  if (ranks::count() > 1) result["ranks"] = ranks::count();
  return result;
}

/// Reads the lines of standard input on a thread of its own. The parent holds that input open, so its end means that
/// nobody wants an answer any more, and ends the process even in the middle of a job.
class Inbox {
 public:
  Inbox() {
    std::thread([this] {
      for (std::string line; std::getline(std::cin, line);) {
        const std::scoped_lock lock(mutex_);
        lines_.push(line);
        arrived_.notify_one();
      }
      std::_Exit(EXIT_FAILURE);
    }).detach();
  }

  std::string next() {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [this] { return !lines_.empty(); });
    std::string line = std::move(lines_.front());
    lines_.pop();
    return line;
  }

 private:
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::queue<std::string> lines_;
};

/// `read` gives the job's line.
int answer(const std::function<std::string()>& read) {
  const auto fail = [](const char* kind, const char* message) {
    tomomech::emit({{"error", {{"kind", kind}, {"message", message}}}});
    return EXIT_FAILURE;
  };
  try {
    tomomech::emit({{"result", dispatch(Json::parse(read()))}});
    ranks::leave();
    return EXIT_SUCCESS;
  } catch (const tomomech::InputError& error) {
    return fail("input", error.what());
  } catch (const std::bad_alloc&) {
    return fail("memory", "out of memory");
  } catch (const std::system_error& error) {
    return fail(error.code() == std::errc::no_space_on_device ? "disk" : "internal", error.what());
  } catch (const std::exception& error) {
    return fail("internal", error.what());
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count == 2 && std::string_view(arguments[1]) == "--processor") {
    std::cout << tomomech::widestInstructions() << '\n';
    return EXIT_SUCCESS;
  }
  std::cin.tie(nullptr);
  if (count == 1) {
    return answer([] {
      std::string line;
      std::getline(std::cin, line);
      return line;
    });
  }
  const std::string_view mode = arguments[1];
  std::optional<Inbox> inbox;
  const auto read = [&] {
    if (mode == "--rank" && count == 3) ranks::join(arguments[2]);
    if (ranks::own() == 0 && !inbox) inbox.emplace();
    return ranks::textOfFirst(inbox ? inbox->next() : "");
  };
  while (mode == "--resident") answer(read);
  // A normal exit would wait for the thread that is blocked on standard input.
  std::_Exit(answer(read));
}
