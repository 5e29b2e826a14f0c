#include "solvers/stepping/checkpoint.h"

#include <fstream>
#include <random>

#include "io/file_path.h"
#include "parallel/shared_file.h"

namespace tomomech {
namespace {

/// The lengths of the parts together and of the note.
using Header = std::array<Index, 2>;
constexpr Index kHeaderBytes = sizeof(Header);

bool read(std::ifstream& file, Index offset, const Checkpoint::Part& part) {
  return file.seekg(offset).read(reinterpret_cast<char*>(part.bytes.data()), std::ssize(part.bytes)).good();
}

}  // namespace

Checkpoint::Checkpoint(const std::string& path, Parts parts) : path_(filePath(path)), parts_(std::move(parts)) {
  Index end = kHeaderBytes;
  for (const auto& [bytes, ofSlab] : parts_) {
    const auto [first, total] = ofSlab ? ranks::placeOf(std::ssize(bytes)) : ranks::Place{0, std::ssize(bytes)};
    offsets_.push_back(end + first);
    end += total;
  }
  offsets_.push_back(end);
}

std::optional<std::string> Checkpoint::restore() const {
  std::ifstream file(path_, std::ios::binary);
  Header header{};
  std::error_code missing;
  const bool fits = read(file, 0, bytesOf(&header)) && kHeaderBytes + header[0] == offsets_.back() &&
                    static_cast<Index>(std::filesystem::file_size(path_, missing)) - offsets_.back() == header[1];
  if (ranks::any(!fits)) return std::nullopt;
  std::string note(header[1], ' ');
  for (std::size_t part = 0; part < parts_.size(); ++part) read(file, offsets_[part], parts_[part]);
  if (!read(file, offsets_.back(), bytesOf(note.data(), note.size())))
    throw std::runtime_error("the checkpoint could not be read");
  return note;
}

bool Checkpoint::isDue() const { return !path_.empty() && ranks::any(Clock::now() >= due_); }

void Checkpoint::save(const std::string& note) {
  const Clock::time_point started = Clock::now();
  const bool speaks = ranks::own() == 0;
  // Two runs of one project must not write into the same draft.
  std::filesystem::path draft = path_;
  draft.replace_extension(ranks::textOfFirst(std::to_string(std::random_device()())));
  Header header{offsets_.back() - kHeaderBytes, std::ssize(note)};
  std::vector<FilePiece> pieces;
  if (speaks) {
    std::ofstream(draft).close();
    pieces = {{0, bytesOf(&header).bytes}, {offsets_.back(), std::as_bytes(std::span(note))}};
  }
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    if (speaks || parts_[part].ofSlab) pieces.push_back({offsets_[part], parts_[part].bytes});
  }
  const bool written = writeTogether(draft, pieces);
  std::error_code ignored;
  if (speaks && written) std::filesystem::rename(draft, path_, ignored);
  if (speaks) std::filesystem::remove(draft, ignored);
  due_ = started + 50 * (Clock::now() - started);
}

}  // namespace tomomech
