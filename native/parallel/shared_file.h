#pragma once
// Files that all ranks write together.
#include <filesystem>
#include <optional>
#include <vector>

#include "io/volume.h"
#include "parallel/ranks.h"

namespace tomomech {

struct FilePiece {
  Index offset;
  std::span<const std::byte> bytes;
};

/// Each rank writes its pieces into a file that exists. Returns whether all of them succeeded.
[[nodiscard]] bool writeTogether(const std::filesystem::path& path, const std::vector<FilePiece>& pieces);

/// A new volume to which each rank gives a stretch along its slowest axis.
class SharedVolume {
 public:
  /// `size` is that of this rank's stretch, which may be empty. It is one along the axes after `axis`.
  SharedVolume(std::string path, const Extent& size, VoxelType type, int channels = 1, int axis = 2);

  /// Of the stretch, along the axis.
  [[nodiscard]] Index first() const { return place_.first; }
  /// The values of the stretch, zero at first.
  template <class Value>
  [[nodiscard]] Value* writable() {
    return stretch_->writable<Value>();
  }

  /// Joins the stretches, and returns the whole. That is writable only where there is one rank.
  Volume finish();

 private:
  [[nodiscard]] std::string stretchPath() const;

  std::string path_;
  int axis_;
  ranks::Place place_;
  /// A file of its own, since mappings of one file on different machines would overwrite each other's pages.
  std::optional<Volume> stretch_;
};

}  // namespace tomomech
