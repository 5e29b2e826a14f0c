#pragma once
#include <functional>
#include <mutex>

#include "core/extent.h"

namespace tomomech {

/// Counts the finished parts of a long loop, from any thread, and passes on each whole percent.
class Progress {
 public:
  using Listener = std::function<void(double)>;

  Progress(Index parts, Listener listener) : parts_(parts), listener_(std::move(listener)) {}

  void advance(Index parts = 1) {
    const std::scoped_lock lock(mutex_);
    const Index before = 100 * done_ / parts_;
    done_ += parts;
    if (100 * done_ / parts_ > before) listener_(static_cast<double>(done_) / static_cast<double>(parts_));
  }

 private:
  Index parts_, done_ = 0;
  Listener listener_;
  std::mutex mutex_;
};

}  // namespace tomomech
