#include "image/masks/bit_volume.h"

#include <algorithm>
#include <array>
#include <functional>

#include "core/window.h"

namespace tomomech {

BitVolume BitVolume::ofClasses(const Volume& classes, const std::vector<int>& wanted) {
  return classes.withIndices([&]<class Value>(const Value* values) {
    if (wanted.size() == 1) {
      const auto only = static_cast<Value>(wanted[0]);
      return where(classes.size(), [=](Index offset) { return values[offset] == only; });
    }
    std::vector<std::uint8_t> table(std::size_t{1} << 8 * sizeof(Value));
    for (const int index : wanted) table.at(index) = 1;
    return where(classes.size(), [&](Index offset) { return table[values[offset]]; });
  });
}

void BitVolume::set(Index row, const Run& run) {
  for (Index first = run.first; first <= run.last; first = (first / kBits + 1) * kBits) {
    const Index count = std::min<Index>(run.last + 1 - first, kBits - first % kBits);
    wordOf(row, first) |= ~Word{0} >> ((kBits - count) & (kBits - 1)) << (first & (kBits - 1));
  }
}

Index BitVolume::count() const {
  Index total = 0;
#pragma omp parallel for reduction(+ : total)
  for (const Word word : words_) total += std::popcount(word);
  return total;
}

Runs BitVolume::runs() const {
  Runs found{{}, std::vector<Index>(rows() + 1)};
  // The bits at which a row differs from the voxel before.
  const auto changesAt = [&](Index row, Index word) {
    const Word own = word < stride_ ? words_[row * stride_ + word] : 0;
    return own ^ (own << 1U | (word > 0 ? words_[row * stride_ + word - 1] >> (kBits - 1) : 0));
  };
#pragma omp parallel for
  for (Index row = 0; row < rows(); ++row) {
    for (Index word = 0; word <= stride_; ++word) found.starts[row + 1] += std::popcount(changesAt(row, word));
    found.starts[row + 1] /= 2;
  }
  std::partial_sum(found.starts.begin(), found.starts.end(), found.starts.begin());
  found.runs.resize(found.starts.back());
#pragma omp parallel for
  for (Index row = 0; row < rows(); ++row) {
    Index edge = 2 * found.starts[row];
    for (Index word = 0; word <= stride_; ++word) {
      for (Word left = changesAt(row, word); left != 0; left &= left - 1, ++edge) {
        const auto x = static_cast<std::int32_t>(word * kBits + std::countr_zero(left));
        Run& run = found.runs[edge / 2];
        run = edge % 2 == 0 ? Run{x, x} : Run{run.first, x - 1};
      }
    }
  }
  return found;
}

template <class Combine>
BitVolume& BitVolume::combine(const BitVolume& other, const Combine& with) {
#pragma omp parallel for
  for (std::size_t word = 0; word < words_.size(); ++word) words_[word] = with(words_[word], other.words_[word]);
  return *this;
}

BitVolume& BitVolume::operator&=(const BitVolume& other) { return combine(other, std::bit_and<>()); }

BitVolume& BitVolume::operator|=(const BitVolume& other) { return combine(other, std::bit_or<>()); }

BitVolume& BitVolume::operator-=(const BitVolume& other) {
  return combine(other, [](Word own, Word theirs) { return own & ~theirs; });
}

void BitVolume::invert() {
  combine(*this, [](Word own, Word) { return ~own; });
  clearTails();
}

void BitVolume::clearTails() {
  const Word kept = ~Word{0} >> (stride_ * kBits - size_[0]);
  for (Index row = 0; row < rows(); ++row) words_[(row + 1) * stride_ - 1] &= kept;
}

void BitVolume::dilateInto(BitVolume& output, bool cube) const {
#pragma omp parallel
  {
    // With a word of zeros at either end.
    std::vector<Word> along(stride_ + 2);
#pragma omp for
    for (Index row = 0; row < rows(); ++row) {
      Word* const out = &output.words_[row * stride_];
      std::fill_n(out, stride_, 0);
      for (Index item = 0; item < 9; ++item) {
        const Index y = row % size_[1] + item % 3 - 1;
        const Index z = row / size_[1] + item / 3 - 1;
        if (y < 0 || y >= size_[1] || z < 0 || z >= size_[2] || (!cube && item % 2 == 0)) continue;
        std::transform(out, out + stride_, &words_[(y + size_[1] * z) * stride_], out, std::bit_or<>());
      }
      std::copy_n(cube ? out : &words_[row * stride_], stride_, &along[1]);
      for (Index word = 1; word <= stride_; ++word) {
        out[word - 1] |= along[word] | along[word] << 1U | along[word] >> 1U | along[word - 1] >> (kBits - 1) |
                         along[word + 1] << (kBits - 1);
      }
    }
  }
  output.clearTails();
}

void BitVolume::dilate(int steps, Reach reach) {
  BitVolume other(size_);
  for (int step = 0; step < steps; ++step) {
    dilateInto(other, reach == Reach::cube || (reach == Reach::ball && step % 2 == 0));
    words_.swap(other.words_);
  }
}

BitVolume BitVolume::grown(int steps, Reach reach) const {
  BitVolume result = *this;
  result.dilate(steps, reach);
  return result;
}

BitVolume BitVolume::shrunk(int steps, Reach reach) const {
  BitVolume result = ~*this;
  result.dilate(steps, reach);
  result.invert();
  return result;
}

BitVolume BitVolume::spread(int steps, const BitVolume& within) const {
  BitVolume result = *this;
  BitVolume next(size_);
  for (int step = 0; step < steps; ++step) {
    result.dilateInto(next, false);
    result |= (next &= within);
  }
  return result;
}

Index BitVolume::eulerNumber() const {
  // Voxels, less the pairs that share a face, plus the squares of four, less the cubes of eight.
  Index total = 0;
#pragma omp parallel for reduction(+ : total)
  for (Index row = 0; row < rows(); ++row) {
    const bool hasY = row % size_[1] + 1 < size_[1];
    const bool hasZ = row / size_[1] + 1 < size_[2];
    std::array<Word, 4> carried{};
    for (Index word = row * stride_; word < (row + 1) * stride_; ++word) {
      const Word withY = hasY ? words_[word] & words_[word + stride_] : 0;
      const Word withZ = hasZ ? words_[word] & words_[word + stride_ * size_[1]] : 0;
      const Word square = hasY && hasZ ? withY & withZ & words_[word + stride_ * (size_[1] + 1)] : 0;
      const std::array<Word, 4> cells = {words_[word], withY, withZ, square};
      for (int kind = 0; kind < 4; ++kind) {
        const int starts = std::popcount(cells[kind] & ~(cells[kind] << 1U | carried[kind]));
        total += kind % 3 == 0 ? starts : -starts;
        carried[kind] = cells[kind] >> (kBits - 1);
      }
    }
  }
  return total;
}

std::array<double, 6> BitVolume::faceShares() const {
  std::array<double, 6> shares{};
  for (int side = 0; side < 6; ++side) {
    const Window face = faceOf(size_, side);
    face.forEach([&](const Extent& voxel) { shares[side] += at(voxel) ? 1 : 0; });
    shares[side] /= static_cast<double>(face.count());
  }
  return shares;
}

}  // namespace tomomech
