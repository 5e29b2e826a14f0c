#pragma once
#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "core/extent.h"
#include "io/mapped_file.h"

namespace tomomech {

enum class VoxelType { uint8, int8, uint16, int16, uint32, int32, float32, float64 };

/// A raw little-endian NRRD file as Tomomech writes it, mapped into memory. Channels of a voxel lie side by side.
class Volume {
 public:
  /// The header is padded to a fixed length, which keeps the voxels aligned. app/engine/volume-file.ts does the same.
  static constexpr std::size_t kHeaderBytes = 256;

  static Volume open(const std::string& path);
  /// Starts as all zeros.
  static Volume create(const std::string& path, const Extent& size, VoxelType type, int channels = 1);
  /// A volume of the narrowest type that holds the indices 0 to `count` − 1.
  static Volume createIndexed(const std::string& path, const Extent& size, std::size_t count);

  [[nodiscard]] const Extent& size() const { return size_; }
  [[nodiscard]] VoxelType type() const { return type_; }
  [[nodiscard]] int channels() const { return channels_; }
  [[nodiscard]] Index voxelBytes() const;

  /// `Value` is the stored type, or char for bytes.
  template <class Value>
  [[nodiscard]] const Value* values() const {
    return reinterpret_cast<const Value*>(data_);
  }
  /// Only for a volume that was created, not opened.
  template <class Value>
  [[nodiscard]] Value* writable() {
    return reinterpret_cast<Value*>(data_);
  }

  /// The counterpart of `withIndices` for a volume that was created.
  template <class Use>
  void writeIndices(const Use& use) {
    type_ == VoxelType::uint8 ? use(writable<std::uint8_t>()) : use(writable<std::uint16_t>());
  }

  /// Converts row number y + size[1] * z of a one-channel volume of any type.
  void readRow(Index row, std::span<double> out) const;

  /// As above, for filters: what is not finite becomes zero.
  void readRow(Index row, float* out) const;
  /// Rounds and clamps to the volume's type.
  void writeRow(Index row, const float* values);
  void writeRow(Index row, const double* values);

  /// Calls `use` with a pointer to the values in their stored type.
  template <class Use>
  auto withValues(const Use& use) const {  // NOLINT(modernize-use-nodiscard): `use` may return nothing.
    switch (type_) {
      case VoxelType::uint8: return use(values<std::uint8_t>());
      case VoxelType::int8: return use(values<std::int8_t>());
      case VoxelType::uint16: return use(values<std::uint16_t>());
      case VoxelType::int16: return use(values<std::int16_t>());
      case VoxelType::uint32: return use(values<std::uint32_t>());
      case VoxelType::int32: return use(values<std::int32_t>());
      case VoxelType::float32: return use(values<float>());
      default: return use(values<double>());
    }
  }

  /// These three are for volumes of `createIndexed`.
  template <class Use>
  auto withIndices(const Use& use) const {  // NOLINT(modernize-use-nodiscard): as above.
    return type_ == VoxelType::uint8 ? use(values<std::uint8_t>()) : use(values<std::uint16_t>());
  }
  [[nodiscard]] int indexAt(Index offset) const {
    return type_ == VoxelType::uint8 ? values<std::uint8_t>()[offset] : values<std::uint16_t>()[offset];
  }
  void setIndex(Index offset, int index) {
    if (type_ == VoxelType::uint8) {
      writable<std::uint8_t>()[offset] = static_cast<std::uint8_t>(index);
    } else {
      writable<std::uint16_t>()[offset] = static_cast<std::uint16_t>(index);
    }
  }

 private:
  Volume() = default;

  std::unique_ptr<MappedFile> file_;
  char* data_ = nullptr;
  Extent size_{};
  VoxelType type_ = VoxelType::uint8;
  int channels_ = 1;
};

}  // namespace tomomech
