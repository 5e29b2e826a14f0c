#pragma once
#include <array>
#include <string>

namespace tomomech {

/// Keeps the plans that FFTW has timed in a folder, so that later runs on the same grid start at once.
/// A file that is missing, damaged or from another machine only costs that time again.
class Wisdom {
 public:
  /// An empty name keeps nothing.
  explicit Wisdom(std::string folder);

  /// Writes what has been learnt since the last time.
  void save();

 private:
  std::string folder_;
  std::array<std::size_t, 2> lengths_{};  ///< Of the wisdom as text, for each precision.
};

}  // namespace tomomech
