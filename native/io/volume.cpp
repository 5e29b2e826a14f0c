#include "io/volume.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <string_view>

namespace tomomech {
namespace {

constexpr std::array<std::string_view, 8> kTypeNames = {"uint8",  "int8",  "uint16", "int16",
                                                        "uint32", "int32", "float",  "double"};
constexpr std::array<Index, 8> kTypeBytes = {1, 1, 2, 2, 4, 4, 4, 8};

std::istringstream field(const std::string& header, const std::string& name) {
  const std::size_t start = header.find("\n" + name + ": ");
  return std::istringstream(start == std::string::npos ? "" : header.substr(start + name.size() + 3));
}

template <class Real>
void store(Volume& volume, Index row, const Real* values) {
  const Index length = volume.size()[0];
  volume.withValues([&]<class Value>(const Value*) {
    // Floats cannot hold the limits of the 32-bit types.
    using Wide = std::conditional_t<sizeof(Value) < 4, Real, double>;
    using Limits = std::numeric_limits<Value>;
    std::transform(values, values + length, volume.writable<Value>() + row * length, [](Wide value) {
      if constexpr (Limits::is_integer)
        value = std::min<Wide>(Limits::max(), std::max<Wide>(Limits::min(), std::nearbyint(value)));
      return static_cast<Value>(value);
    });
  });
}

}  // namespace

Volume Volume::open(const std::string& path) {
  Volume volume;
  volume.file_ = std::make_unique<MappedFile>(path);
  const std::string header(volume.file_->data(), std::min(kHeaderBytes, volume.file_->size()));
  std::string typeName;
  int dimension = 0;
  field(header, "type") >> typeName;
  field(header, "dimension") >> dimension;
  auto sizes = field(header, "sizes");
  if (dimension == 4) sizes >> volume.channels_;
  sizes >> volume.size_[0] >> volume.size_[1] >> volume.size_[2];
  const auto* const type = std::find(kTypeNames.begin(), kTypeNames.end(), typeName);
  volume.type_ = static_cast<VoxelType>(type - kTypeNames.begin());
  if (!sizes || type == kTypeNames.end() ||
      volume.file_->size() != kHeaderBytes + pointCount(volume.size_) * volume.voxelBytes()) {
    throw std::runtime_error(path + " is damaged");
  }
  volume.data_ = volume.file_->data() + kHeaderBytes;
  return volume;
}

Volume Volume::create(const std::string& path, const Extent& size, VoxelType type, int channels) {
  Volume volume;
  volume.size_ = size;
  volume.type_ = type;
  volume.channels_ = channels;
  std::ostringstream text;
  text << "NRRD0004\ntype: " << kTypeNames[static_cast<int>(type)];
  if (channels > 1) {
    text << "\ndimension: 4\nkinds: vector domain domain domain\nsizes: " << channels << ' ';
  } else {
    text << "\ndimension: 3\nsizes: ";
  }
  text << size[0] << ' ' << size[1] << ' ' << size[2] << "\nencoding: raw\nendian: little\n#";
  std::string header = text.str();
  header.resize(kHeaderBytes - 2, ' ');
  header += "\n\n";
  volume.file_ = std::make_unique<MappedFile>(path, kHeaderBytes + pointCount(size) * volume.voxelBytes());
  volume.data_ = std::copy(header.begin(), header.end(), volume.file_->data());
  return volume;
}

Volume Volume::createIndexed(const std::string& path, const Extent& size, std::size_t count) {
  return create(path, size, count <= 256 ? VoxelType::uint8 : VoxelType::uint16);
}

Index Volume::voxelBytes() const { return kTypeBytes[static_cast<int>(type_)] * channels_; }

void Volume::readRow(Index row, std::span<double> out) const {
  withValues([&](const auto* stored) { std::copy_n(stored + row * size_[0], size_[0], out.begin()); });
}

void Volume::readRow(Index row, float* out) const {
  withValues([&](const auto* stored) { std::copy_n(stored + row * size_[0], size_[0], out); });
  if (type_ >= VoxelType::float32)
    std::replace_if(
        out, out + size_[0], [](float value) { return !std::isfinite(value); }, 0);
}

void Volume::writeRow(Index row, const float* values) { store(*this, row, values); }

void Volume::writeRow(Index row, const double* values) { store(*this, row, values); }

}  // namespace tomomech
