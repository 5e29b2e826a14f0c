#pragma once
#include <algorithm>
#include <memory>
#include <new>

#include "core/extent.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tomomech {

/// Zeroed working memory, aligned for vector loads. Large buffers ask for huge pages, which strided passes need.
template <class Value>
class Buffer {
 public:
  explicit Buffer(Index count) : data_(allocate(count)) {
    Value* const values = data_.get();
#pragma omp parallel for if (count * sizeof(Value) >= kHugePage)
    for (Index index = 0; index < count; ++index) values[index] = Value{};
  }

  [[nodiscard]] Value* data() { return data_.get(); }
  [[nodiscard]] const Value* data() const { return data_.get(); }

 private:
  static constexpr std::size_t kHugePage = std::size_t{2} << 20U;

  struct Release {
    std::align_val_t alignment;
    void operator()(Value* values) const { ::operator delete(values, alignment); }
  };

  static std::unique_ptr<Value, Release> allocate(Index count) {
    const std::size_t bytes = count * sizeof(Value);
    const std::align_val_t alignment{bytes >= kHugePage ? kHugePage : 64};
    void* memory = ::operator new(bytes, alignment);
#ifdef __linux__
    if (bytes >= kHugePage) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return {static_cast<Value*>(memory), Release{alignment}};
  }

  std::unique_ptr<Value, Release> data_;
};

}  // namespace tomomech
