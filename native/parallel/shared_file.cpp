#include "parallel/shared_file.h"

#include <fstream>

#include "core/errors.h"
#include "io/file_path.h"

namespace tomomech {
namespace {

/// A network file system may write back more than was changed, but no more than this aligned unit.
constexpr Index kUnit = Index{1} << 20;

bool write(const std::filesystem::path& path, const std::vector<FilePiece>& pieces) {
  std::fstream file(path, std::ios::binary | std::ios::in | std::ios::out);
  for (const auto& [offset, bytes] : pieces)
    file.seekp(offset).write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
  file.close();
  return file.good();
}

}  // namespace

bool writeTogether(const std::filesystem::path& path, const std::vector<FilePiece>& pieces) {
  // Whole units are written by all ranks at once. Those that two ranks may share are written in turns.
  std::vector<FilePiece> middles;
  std::vector<FilePiece> ends;
  for (const auto& [offset, bytes] : pieces) {
    const Index head = std::min(std::ssize(bytes), divideUp(offset, kUnit) * kUnit - offset);
    const Index middle = (std::ssize(bytes) - head) / kUnit * kUnit;
    ends.push_back({offset, bytes.first(head)});
    middles.push_back({offset + head, bytes.subspan(head, middle)});
    ends.push_back({offset + head + middle, bytes.subspan(head + middle)});
  }
  ranks::wait();
  bool written = write(path, middles);
  for (int turn = 0; turn < ranks::count(); ++turn) {
    ranks::wait();
    if (turn == ranks::own()) written = write(path, ends) && written;
  }
  return !ranks::any(!written);
}

SharedVolume::SharedVolume(std::string path, const Extent& size, VoxelType type, int channels, int axis)
    : path_(std::move(path)),
      axis_(axis),
      place_(ranks::placeOf(size[axis])),
      stretch_(Volume::create(stretchPath(), size, type, channels)) {}

std::string SharedVolume::stretchPath() const {
  return ranks::count() == 1 ? path_ : path_ + ".rank-" + std::to_string(ranks::own());
}

Volume SharedVolume::finish() {
  if (!stretch_) throw std::logic_error("a volume was finished twice");
  if (ranks::count() == 1) return std::move(*stretch_);
  Extent size = stretch_->size();
  const Index bytes = pointCount(size) * stretch_->voxelBytes();
  size[axis_] = place_.total;
  if (ranks::own() == 0) Volume::create(path_, size, stretch_->type(), stretch_->channels());
  size[axis_] = place_.first;
  const FilePiece piece{Index{Volume::kHeaderBytes} + pointCount(size) * stretch_->voxelBytes(),
                        {stretch_->values<std::byte>(), static_cast<std::size_t>(bytes)}};
  const bool written = writeTogether(filePath(path_), {piece});
  stretch_.reset();
  std::filesystem::remove(filePath(stretchPath()));
  if (!written)
    throw InputError("Not all ranks could write " + path_ +
                     ". They need one folder that all of them see, with free space.");
  return Volume::open(path_);
}

}  // namespace tomomech
