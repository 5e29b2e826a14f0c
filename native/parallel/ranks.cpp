#include "parallel/ranks.h"

#include <stdexcept>

#include "core/errors.h"

#ifndef _WIN32
#include <dlfcn.h>
#endif

namespace tomomech::ranks {
namespace {

/// Never deleted on the way out of a failure, where it would wait for ranks that wait for something else.
Transport* joined = nullptr;

}  // namespace

#ifdef _WIN32

void join(const std::string& /*module*/) { throw InputError("Ranks need Linux or macOS. Use --threads."); }

#else

void join(const std::string& module) {
  // Open MPI's own plug-ins look for its symbols among the global ones.
  void* const library = dlopen(module.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* const entry = library == nullptr ? nullptr : dlsym(library, "tomomechOpenTransport");
  if (entry == nullptr) {
    throw InputError(std::string("The engine's MPI module did not load (") + dlerror() +
                     "). If MPI has changed, delete the folder build/engine/mpi and start again.");
  }
  joined = reinterpret_cast<decltype(&tomomechOpenTransport)>(entry)();
}

#endif

void leave() {
  delete joined;
  joined = nullptr;
}

int count() { return joined == nullptr ? 1 : joined->count(); }

int own() { return joined == nullptr ? 0 : joined->own(); }

Transport& transport() { return *joined; }

void requireAlone(const std::string& what) {
  if (count() > 1) throw std::invalid_argument(what + " cannot run on several ranks");
}

std::string textOfFirst(std::string text) {
  if (count() == 1) return text;
  text.resize(each(text.size()).front());
  joined->broadcast(std::as_writable_bytes(std::span(text)));
  return text;
}

double largest(double value) {
  return folded(value, [](double one, double other) { return std::max(one, other); });
}

bool any(bool value) { return sum(static_cast<int>(value)) > 0; }

void wait() { std::ignore = any(false); }

Place placeOf(Index items) {
  const std::vector<Index> all = each(items);
  return {std::accumulate(all.begin(), all.begin() + own(), Index{0}),
          std::accumulate(all.begin(), all.end(), Index{0})};
}

}  // namespace tomomech::ranks
