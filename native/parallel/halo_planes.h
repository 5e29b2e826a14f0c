#pragma once
#include <vector>

#include "parallel/ranks.h"

namespace tomomech {

/// The halo: the planes just below and above a rank's own planes of plain values, around a periodic grid. They are
/// copies, unless the rank is alone.
template <class Value>
class HaloPlanes {
 public:
  /// Holds until `own` or a neighbour's planes change. `own` must stay in place.
  void fetch(std::span<const Value> own, Index planeLength) {
    own_ = own.data();
    planeLength_ = planeLength;
    planes_ = std::ssize(own) / planeLength;
    below_ = passed(1, own.last(planeLength), copies_[0]);
    above_ = passed(-1, own.first(planeLength), copies_[1]);
  }

  /// `z` runs from −1 to the number of own planes.
  [[nodiscard]] const Value* plane(Index z) const {
    if (z < 0) return below_;
    return z == planes_ ? above_ : own_ + z * planeLength_;
  }

 private:
  static const Value* passed(int step, std::span<const Value> plane, std::vector<Value>& copy) {
    if (ranks::count() == 1) return plane.data();
    copy.assign(plane.begin(), plane.end());
    ranks::transport().pass(step, std::as_writable_bytes(std::span(copy)));
    return copy.data();
  }

  const Value *own_ = nullptr, *below_ = nullptr, *above_ = nullptr;
  Index planeLength_ = 0, planes_ = 0;
  std::array<std::vector<Value>, 2> copies_;
};

}  // namespace tomomech
