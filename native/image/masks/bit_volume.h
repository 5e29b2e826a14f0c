#pragma once
#include <bit>
#include <cstdint>
#include <vector>

#include "image/masks/components.h"

namespace tomomech {

/// A set of voxels, one bit each, so that morphology works on 64 voxels at a time and 1024³ take 128 MB.
/// Threads may write to different rows at once. Row numbers are y + size[1] * z.
class BitVolume {
 public:
  explicit BitVolume(const Extent& size)
      : size_(size), stride_(divideUp(size[0], kBits)), words_(stride_ * size[1] * size[2]) {}

  /// The voxels for whose offsets `holds` is true.
  template <class Holds>
  static BitVolume where(const Extent& size, const Holds& holds) {
    BitVolume bits(size);
#pragma omp parallel for
    for (Index row = 0; row < size[1] * size[2]; ++row)
      bits.setWhere(row, [&, first = row * size[0]](Index x) { return holds(first + x); });
    return bits;
  }
  /// The voxels of a volume of classes that hold one of these indices.
  static BitVolume ofClasses(const Volume& classes, const std::vector<int>& wanted);

  [[nodiscard]] const Extent& size() const { return size_; }
  [[nodiscard]] Index rows() const { return size_[1] * size_[2]; }
  [[nodiscard]] bool at(Index row, Index x) const { return (words_[row * stride_ + x / kBits] >> x % kBits & 1U) != 0; }
  [[nodiscard]] bool at(const Extent& voxel) const { return at(voxel[1] + size_[1] * voxel[2], voxel[0]); }
  void set(Index row, Index x) { wordOf(row, x) |= Word{1} << x % kBits; }
  void set(Index row, const Run& run);
  void clear(Index row, Index x) { wordOf(row, x) &= ~(Word{1} << x % kBits); }
  /// Replaces a row by the voxels for which `holds(x)` is true.
  template <class Holds>
  void setWhere(Index row, const Holds& holds) {
    for (Index first = 0; first < size_[0]; first += kBits) {
      Word word = 0;
      const Index count = std::min(kBits, size_[0] - first);
      for (Index bit = 0; bit < count; ++bit) word |= static_cast<Word>(holds(first + bit)) << bit;
      wordOf(row, first) = word;
    }
  }

  /// Calls `visit(x)` for the voxels of a row that are in the set.
  template <class Visit>
  void forRow(Index row, const Visit& visit) const {
    for (Index word = 0; word < stride_; ++word) {
      for (Word left = words_[row * stride_ + word]; left != 0; left &= left - 1)
        visit(word * kBits + std::countr_zero(left));
    }
  }
  /// Calls `visit(row, x)` for all of them. One thread takes all those of a row.
  template <class Visit>
  void forEach(const Visit& visit) const {
#pragma omp parallel for schedule(dynamic, 256)
    for (Index row = 0; row < rows(); ++row) forRow(row, [&](Index x) { visit(row, x); });
  }

  [[nodiscard]] Index count() const;
  /// The share of each outermost layer that the set fills, in the order of `faceOf`.
  [[nodiscard]] std::array<double, 6> faceShares() const;
  [[nodiscard]] Runs runs() const;

  BitVolume& operator&=(const BitVolume& other);
  BitVolume& operator|=(const BitVolume& other);
  BitVolume& operator-=(const BitVolume& other);
  void invert();

  /// What each step of a dilation or an erosion reaches: the 6 voxels across faces, the 26 of a cube, or both in turn,
  /// the cube first, which comes closest to a ball.
  enum class Reach { faces, cube, ball };
  /// Dilation.
  [[nodiscard]] BitVolume grown(int steps, Reach reach) const;
  /// Erosion. The set is taken to go on beyond the faces of the volume.
  [[nodiscard]] BitVolume shrunk(int steps, Reach reach) const;
  /// Geodesic dilation: each step goes across faces, and stays `within`.
  [[nodiscard]] BitVolume spread(int steps, const BitVolume& within) const;

  /// Pieces less loops plus cavities, with voxels joined across faces only.
  [[nodiscard]] Index eulerNumber() const;

 private:
  using Word = std::uint64_t;
  static constexpr Index kBits = 64;

  Word& wordOf(Index row, Index x) { return words_[row * stride_ + x / kBits]; }
  template <class Combine>
  BitVolume& combine(const BitVolume& other, const Combine& with);
  void dilateInto(BitVolume& output, bool cube) const;
  void dilate(int steps, Reach reach);
  /// Keeps the bits after the last voxel of each row zero, which everything else relies on.
  void clearTails();

  Extent size_;
  Index stride_;
  std::vector<Word> words_;
};

inline BitVolume operator&(BitVolume left, const BitVolume& right) { return std::move(left &= right); }
inline BitVolume operator|(BitVolume left, const BitVolume& right) { return std::move(left |= right); }
inline BitVolume operator-(BitVolume left, const BitVolume& right) { return std::move(left -= right); }
inline BitVolume operator~(BitVolume bits) {
  bits.invert();
  return bits;
}

}  // namespace tomomech
