// The engine reads one JSON job from the first line of standard input and answers in JSON lines:
// any number of events, then {"result": ...} or {"error": ...}. With --processor it only names the best engine.
// With --supervised it also ends when that input does. With --resident it answers line after line until then.
// With --rank MODULE it is one of several under mpirun, of which the first is supervised.
#include <omp.h>

#include <condition_variable>
#include <cstdlib>
#include <iostream>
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

namespace protocol = tomomech::protocol;
namespace ranks = tomomech::ranks;

/// Returns the result as JSON.
template <class Job>
std::string perform(protocol::MemberReader& members) {
  if (!Job::kIsShared) ranks::requireAlone(Job::kName);
  Job job{};
  Job::visitMembers(job, members);
  members.finish();
  if constexpr (std::is_void_v<typename Job::Result>) {
    run(job);
    return "{}";
  } else {
    return protocol::toJson(run(job));
  }
}

template <class... Jobs>
auto findJob(const std::string& name, protocol::JobList<Jobs...> /*jobs*/) {
  for (const auto& [known, function] : {std::pair{Jobs::kName, &perform<Jobs>}...}) {
    if (name == known) return function;
  }
  throw std::invalid_argument("unknown job " + name);
}

std::string dispatch(const std::string& line) {
  const tomomech::JsonDocument document(line);
  const tomomech::JsonReader request = document.reader();
  protocol::MemberReader members(request);
  protocol::Envelope envelope;
  protocol::Envelope::visitMembers(envelope, members);
  const auto function = findJob(envelope.job, tomomech::AllJobs{});
  // A resident engine must not keep the count of its last job.
  static const int usualThreads = omp_get_max_threads();
  omp_set_num_threads(envelope.threads.value_or(usualThreads));
  tomomech::Wisdom wisdom(envelope.wisdom.value_or(""));
  std::string result = function(members);
  if (ranks::own() == 0) wisdom.save();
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
  using Kind = protocol::FailureKind;
  const auto fail = [](Kind kind, const char* message) {
    tomomech::sendLine("error", protocol::toJson(protocol::Failure{.kind = kind, .message = message}));
    return EXIT_FAILURE;
  };
  try {
    const std::string result = dispatch(read());
    if (ranks::own() == 0) tomomech::sendLine("result", result);
    ranks::leave();
    return EXIT_SUCCESS;
  } catch (const tomomech::InputError& error) {
    return fail(Kind::input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(Kind::memory, "out of memory");
  } catch (const std::system_error& error) {
    return fail(error.code() == std::errc::no_space_on_device ? Kind::disk : Kind::internal, error.what());
  } catch (const std::exception& error) {
    return fail(Kind::internal, error.what());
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
