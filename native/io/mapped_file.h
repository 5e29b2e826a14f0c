#pragma once
#include <cstddef>
#include <string>

namespace tomomech {

/// A whole file mapped into memory. Its pages belong to the system's file cache, not to the engine's working memory.
class MappedFile {
 public:
  /// Maps an existing file for reading. Paths are UTF-8.
  explicit MappedFile(const std::string& path) { map(path, false); }
  /// Creates a zero-filled file and maps it for writing. A full disk is reported here, not at a later write.
  MappedFile(const std::string& path, std::size_t bytes) : size_(bytes) { map(path, true); }
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] char* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  void map(const std::string& path, bool create);

  char* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace tomomech
