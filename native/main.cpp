// The engine reads one JSON job from the first line of standard input and answers in JSON lines:
// any number of events, then {"result": ...} or {"error": ...}.
#include <omp.h>

#include <cstdlib>
#include <iostream>
#include <map>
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

/// The parent holds our standard input open, so its end means that nobody wants the answer any more.
void exitWhenInputCloses() {
  std::thread([] {
    while (std::cin.get() != std::char_traits<char>::eof()) {
    }
    std::_Exit(EXIT_FAILURE);
  }).detach();
}

int answer(bool supervised) {
  const auto fail = [](const char* kind, const char* message) {
    tomomech::emit({{"error", {{"kind", kind}, {"message", message}}}});
    return EXIT_FAILURE;
  };
  try {
    std::string line;
    std::getline(std::cin, line);
    if (supervised) exitWhenInputCloses();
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
  // A normal exit would wait for the thread that is blocked on standard input.
  std::_Exit(answer(count > 1 && std::string_view(arguments[1]) == "--supervised"));
}
