#pragma once
#include <chrono>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tomomech {

/// A file from which a run that was cancelled or killed goes on. It appears whole or not at all. It is the same
/// for any number of ranks, all of which must make the same calls.
class Checkpoint {
 public:
  /// Memory that holds some of the state of a run. It must stay in place.
  struct Part {
    std::span<std::byte> bytes;
    /// Whether it is this rank's stretch of a field whose slowest axis is z. Any other is the same on all ranks.
    bool ofSlab = false;
  };
  using Parts = std::vector<Part>;

  /// `path` is UTF-8. An empty one turns checkpoints off.
  Checkpoint(const std::string& path, Parts parts);

  /// Fills the parts and returns the note that was saved with them. A file that is missing, damaged or of another
  /// layout changes nothing.
  [[nodiscard]] std::optional<std::string> restore() const;

  /// False while saving would take more than a fiftieth of the run's time.
  [[nodiscard]] bool isDue() const;
  /// A full disk leaves the earlier checkpoint, and does not end the run.
  void save(const std::string& note);

 private:
  using Clock = std::chrono::steady_clock;

  std::filesystem::path path_;
  Parts parts_;
  std::vector<std::ptrdiff_t> offsets_;  ///< In the file: of each part, and of the note.
  Clock::time_point due_ = Clock::now();
};

template <class Value>
Checkpoint::Part bytesOf(Value* values, std::size_t count = 1) {
  return {std::as_writable_bytes(std::span(values, count))};
}

template <class Values>
Checkpoint::Part slabBytesOf(Values&& values) {
  return {std::as_writable_bytes(std::span(values)), true};
}

}  // namespace tomomech
