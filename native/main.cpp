// The engine reads one JSON job from the first line of standard input and answers in JSON lines:
// any number of events, then {"result": ...} or {"error": ...}.
// With --supervised it also ends when that input does. With --resident it answers line after line until then.
#include <omp.h>

#include <condition_variable>
#include <cstdlib>
#include <iostream>
#include <map>
#include <mutex>
#include <queue>
#include <string_view>
#include <thread>

#include "grid/errors.h"
#include "jobs/jobs.h"

namespace {

using tomomech::Json;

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
      {"simulate", tomomech::simulateJob},
      {"render", tomomech::renderJob},
      {"load-paths", tomomech::loadPathsJob},
      {"boxels", tomomech::boxelsJob},
      {"homogenise", tomomech::homogeniseJob},
      {"field-sample", tomomech::fieldSampleJob},
      {"field-summary", tomomech::fieldSummaryJob},
      {"yardstick", tomomech::yardstickJob},
  };
  const auto found = jobs.find(job.at("job"));
  if (found == jobs.end()) throw std::invalid_argument("unknown job " + job.at("job").dump());
  if (job.contains("threads")) omp_set_num_threads(job.at("threads"));
  return found->second(job);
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

int answer(const std::string& line) {
  const auto fail = [](const char* kind, const char* message) {
    tomomech::emit({{"error", {{"kind", kind}, {"message", message}}}});
    return EXIT_FAILURE;
  };
  try {
    tomomech::emit({{"result", dispatch(Json::parse(line))}});
    return EXIT_SUCCESS;
  } catch (const tomomech::InputError& error) {
    return fail("input", error.what());
  } catch (const std::bad_alloc&) {
    return fail("memory", "out of memory");
  } catch (const std::exception& error) {
    return fail("internal", error.what());
  }
}

}  // namespace

int main(int count, char** arguments) {
  std::cin.tie(nullptr);
  if (count == 1) {
    std::string line;
    std::getline(std::cin, line);
    return answer(line);
  }
  Inbox inbox;
  while (std::string_view(arguments[1]) == "--resident") answer(inbox.next());
  // A normal exit would wait for the thread that is blocked on standard input.
  std::_Exit(answer(inbox.next()));
}
