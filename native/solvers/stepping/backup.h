#pragma once
#include "solvers/stepping/checkpoint.h"

namespace tomomech {

/// A copy in memory of the state of a solver, so that a committed step can be taken back.
class Backup {
 public:
  void save(const Checkpoint::Parts& parts) {
    bytes_.clear();
    for (const auto& part : parts) bytes_.insert(bytes_.end(), part.bytes.begin(), part.bytes.end());
  }

  void restore(const Checkpoint::Parts& parts) const {
    const std::byte* from = bytes_.data();
    for (const auto& part : parts) {
      std::copy_n(from, part.bytes.size(), part.bytes.data());
      from += part.bytes.size();
    }
  }

 private:
  std::vector<std::byte> bytes_;
};

}  // namespace tomomech
