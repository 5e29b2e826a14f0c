#pragma once
#include <optional>
#include <vector>

#include "grid/volume.h"

namespace tomomech {

/// For each slice, how far a convex shape reaches along evenly spread directions, from +x towards +y. Lengths are in
/// voxels from the volume's first corner. A slice that the shape misses has no values.
using Supports = std::vector<std::vector<double>>;

/// Around index 1 of a volume of two classes, without the specks that noise leaves in the air.
Supports measureSupports(const Volume& classes, int directions);

/// The voxels inside the specimen: one stretch of each row. Without a file, that is the whole row.
class Outline {
 public:
  Outline(const Extent& size, const std::optional<std::string>& path);

  /// Writes the file of the voxels whose centres lie within the supports.
  static void write(const Extent& size, const Supports& supports, const std::string& path);

  /// The first x, and the one after the last.
  [[nodiscard]] std::array<Index, 2> span(Index row) const {
    if (!spans_) return {0, size_[0]};
    return {spans_->values<std::int32_t>()[2 * row], spans_->values<std::int32_t>()[2 * row + 1]};
  }
  [[nodiscard]] Index voxels() const;
  /// The largest box inside, among those whose faces across y and z lie on a grid of about 64 steps.
  [[nodiscard]] Region innerBox() const;

 private:
  Extent size_;
  std::optional<Volume> spans_;
};

}  // namespace tomomech
