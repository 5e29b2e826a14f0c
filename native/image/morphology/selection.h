#pragma once
#include <cstdint>
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// Some of the phases of a volume of classes, in which the index `outside` is the air around the specimen. The
/// index after that is the rest of the specimen, beyond a region.
class Selection {
 public:
  Selection(const Volume& classes, const std::vector<int>& wanted, int outside, const Spacing& spacing)
      : classes_(classes), wanted_(outside + 2), outside_(outside), spacing_(spacing) {
    for (const int index : wanted) wanted_.at(index) = 1;
  }

  [[nodiscard]] const Volume& classes() const { return classes_; }
  [[nodiscard]] const Extent& size() const { return classes_.size(); }
  [[nodiscard]] const Spacing& spacing() const { return spacing_; }
  [[nodiscard]] bool holds(Index offset) const { return wanted_[classes_.indexAt(offset)] != 0; }
  [[nodiscard]] bool isOutside(Index offset) const { return classes_.indexAt(offset) == outside_; }
  [[nodiscard]] bool isCounted(Index offset) const { return classes_.indexAt(offset) < outside_; }
  [[nodiscard]] bool wants(int index) const { return wanted_[index] != 0; }

 private:
  const Volume& classes_;
  std::vector<std::uint8_t> wanted_;
  int outside_;
  Spacing spacing_;
};

}  // namespace tomomech
