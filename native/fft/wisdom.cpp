#include "fft/wisdom.h"

#include <fftw3.h>

#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>
#include <utility>

#include "io/file_path.h"

namespace tomomech {
namespace {

struct Precision {
  const char* file;
  decltype(&fftw_import_wisdom_from_string) read;
  decltype(&fftw_export_wisdom) write;

  [[nodiscard]] std::string text() const {
    std::string all;
    write([](char character, void* text) { static_cast<std::string*>(text)->push_back(character); }, &all);
    return all;
  }
};

constexpr std::array<Precision, 2> kPrecisions = {{{"/single", fftwf_import_wisdom_from_string, fftwf_export_wisdom},
                                                   {"/double", fftw_import_wisdom_from_string, fftw_export_wisdom}}};

/// Every job reads all of it, so it starts afresh before that takes long.
constexpr std::size_t kMostBytes = 400'000;

}  // namespace

Wisdom::Wisdom(std::string folder) : folder_(std::move(folder)) {
  for (std::size_t entry = 0; entry < kPrecisions.size() && !folder_.empty(); ++entry) {
    std::ostringstream stored;
    stored << std::ifstream(filePath(folder_ + kPrecisions[entry].file)).rdbuf();
    kPrecisions[entry].read(stored.str().c_str());
    lengths_[entry] = kPrecisions[entry].text().size();
  }
}

void Wisdom::save() {
  for (std::size_t entry = 0; entry < kPrecisions.size() && !folder_.empty(); ++entry) {
    const std::string text = kPrecisions[entry].text();
    if (std::exchange(lengths_[entry], text.size()) == text.size()) continue;
    // Other engines may be reading it. A failure is no reason to lose a result.
    const std::string path = folder_ + kPrecisions[entry].file;
    const std::filesystem::path draft = filePath(path + std::to_string(std::random_device()()));
    std::error_code ignored;
    std::filesystem::create_directories(filePath(folder_), ignored);
    std::ofstream(draft) << (text.size() > kMostBytes ? "" : text);
    std::filesystem::rename(draft, filePath(path), ignored);
  }
}

}  // namespace tomomech
