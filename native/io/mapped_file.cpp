#include "io/mapped_file.h"

#include <system_error>

#ifdef _WIN32
#include <windows.h>

#include "io/file_path.h"
#else
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#endif

namespace tomomech {

#ifdef _WIN32

void MappedFile::map(const std::string& path, bool create) {
  const std::filesystem::path wide = filePath(path);
  HANDLE file =
      CreateFileW(wide.c_str(), GENERIC_READ | (create ? GENERIC_WRITE : 0), FILE_SHARE_READ | FILE_SHARE_DELETE,
                  nullptr, create ? CREATE_ALWAYS : OPEN_EXISTING, 0, nullptr);
  LARGE_INTEGER bytes{};
  if (!create && GetFileSizeEx(file, &bytes)) size_ = bytes.QuadPart;
  bytes.QuadPart = size_;
  HANDLE mapping = file == INVALID_HANDLE_VALUE
                       ? nullptr
                       : CreateFileMappingW(file, nullptr, create ? PAGE_READWRITE : PAGE_READONLY, bytes.HighPart,
                                            bytes.LowPart, nullptr);
  if (mapping) data_ = static_cast<char*>(MapViewOfFile(mapping, create ? FILE_MAP_WRITE : FILE_MAP_READ, 0, 0, 0));
  const auto failure = static_cast<int>(GetLastError());
  CloseHandle(mapping);
  CloseHandle(file);
  if (!data_) throw std::system_error(failure, std::system_category(), path);
}

MappedFile::~MappedFile() { UnmapViewOfFile(data_); }

#else

namespace {

/// Returns an errno value, or 0.
int reserve(int file, off_t bytes) {
#ifdef __linux__
  return posix_fallocate(file, 0, bytes);
#else
  return ftruncate(file, bytes) == 0 ? 0 : errno;
#endif
}

}  // namespace

void MappedFile::map(const std::string& path, bool create) {
  const int file = open(path.c_str(), create ? O_RDWR | O_CREAT | O_TRUNC : O_RDONLY, 0644);
  if (file < 0) throw std::system_error(errno, std::generic_category(), path);
  struct stat status {};
  if (!create && fstat(file, &status) == 0) size_ = status.st_size;
  int failure = create ? reserve(file, static_cast<off_t>(size_)) : 0;
  if (failure == 0) {
    void* address = mmap(nullptr, size_, create ? PROT_READ | PROT_WRITE : PROT_READ, MAP_SHARED, file, 0);
    failure = address == MAP_FAILED ? errno : 0;
    data_ = static_cast<char*>(address);
#ifdef MADV_HUGEPAGE
    // A fault for every small page costs more than the work on it. This is only a hint, and may be refused.
    constexpr std::size_t kLeastForHugePages = std::size_t{64} << 20;
    if (failure == 0 && size_ >= kLeastForHugePages) madvise(address, size_, MADV_HUGEPAGE);
#endif
  }
  close(file);
  if (failure != 0) throw std::system_error(failure, std::generic_category(), path);
}

MappedFile::~MappedFile() { munmap(data_, size_); }

#endif

}  // namespace tomomech
