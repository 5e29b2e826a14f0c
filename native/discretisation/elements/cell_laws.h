#pragma once
#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "core/gather.h"
#include "materials/boxels/cell_model.h"
#include "materials/laws/linear.h"
#include "parallel/slab.h"

namespace tomomech {

/// The laws of a slab's cells, arranged so that the element kernel can pick the cheapest path for each pack of them.
template <class Real, int Components>
class CellLaws {
 public:
  using Value = Pack<Real>;
  enum class Kind : std::uint8_t { empty, uniform, isotropic, anisotropic };

  /// Moduli are divided by `unit`, to keep them far from the limits of single precision.
  CellLaws(const CellModel& model, const Slab& slab, double unit)
      : model_(model),
        packsInRow_(divideUp(slab.size()[0] + 1, kLanes<Real>)),
        kinds_(slab.planes() * slab.size()[1] * packsInRow_) {
    std::vector<std::uint8_t> isotropic;
    triangles_.reserve(model.moduli.size() + kLanes<Real>);
    for (const Moduli& moduli : model.moduli) {
      const Lame lame = isotropicPart(Components, moduli);
      lambdas_.push_back(static_cast<Real>(lame.lambda / unit));
      mus_.push_back(static_cast<Real>(lame.mu / unit));
      isotropic.push_back(static_cast<std::uint8_t>(isIsotropic(Components, moduli)));
      auto& triangle = triangles_.emplace_back();
      for (int row = 0; row < strainCount(Components); ++row) {
        for (int column = 0; column <= row; ++column) {
          triangle[triangleIndex(row, column)] = static_cast<Real>(moduli[row][column] / unit);
        }
      }
    }
    for (auto* const table : {&lambdas_, &mus_}) table->resize(table->size() + kLanes<Real>);
    // The last pack of a triangle reaches into those behind it.
    triangles_.resize(triangles_.size() + divideUp(kLanes<Real>, kEntries));
    const auto packs = static_cast<Index>(kinds_.size());
#pragma omp parallel for
    for (Index pack = 0; pack < packs; ++pack) {
      const auto laws = std::bit_cast<std::array<std::uint32_t, kLanes<Real>>>(
          lanes(pack / packsInRow_, pack % packsInRow_ * kLanes<Real>));
      if (!std::all_of(laws.begin(), laws.end(), [&](auto law) { return isotropic[law] != 0; })) {
        kinds_[pack] = Kind::anisotropic;
      } else if (std::count(laws.begin(), laws.end(), laws[0]) < kLanes<Real>) {
        kinds_[pack] = Kind::isotropic;
      } else {
        kinds_[pack] = laws[0] == kEmpty ? Kind::empty : Kind::uniform;
      }
    }
  }

  /// Packs that cover a row's cells and the periodic copy of its first node.
  [[nodiscard]] Index packsInRow() const { return packsInRow_; }
  [[nodiscard]] Kind kind(Index row, Index pack) const { return kinds_[row * packsInRow_ + pack]; }

  [[nodiscard, gnu::always_inline]] IsotropicLaw<Value, Components> isotropic(Index row, Index x, Kind kind) const {
    prefetch(row, x);
    if (kind == Kind::uniform) {
      const auto law = model_.laws[row * model_.size[0] + x];
      return {Value{} + lambdas_[law], Value{} + mus_[law]};
    }
    const Numbers laws = lanes(row, x);
    if (std::ssize(model_.moduli) <= kLanes<Real>)
      return {lookUp<Real>(loadPack(lambdas_.data()), laws), lookUp<Real>(loadPack(mus_.data()), laws)};
    return {gather(lambdas_.data(), laws), gather(mus_.data(), laws)};
  }

  [[nodiscard]] AnisotropicLaw<Value, Components> anisotropic(Index row, Index x) const {
    prefetch(row, x);
    const Numbers laws = lanes(row, x);
    AnisotropicLaw<Value, Components> law;
#pragma GCC unroll 11
    for (int first = 0; first < kEntries; first += kLanes<Real>) {
      std::array<Value, kLanes<Real>> square;
#pragma GCC unroll 16
      for (int lane = 0; lane < kLanes<Real>; ++lane) square[lane] = loadPack(triangles_[laws[lane]].data() + first);
      transpose<Real>(square);
#pragma GCC unroll 16
      for (int entry = 0; entry < kLanes<Real>; ++entry) {
        if (first + entry < kEntries) law.moduli[first + entry] = square[entry];
      }
    }
    return law;
  }

 private:
  static constexpr int kEntries = triangleLength(Components);
  using Numbers = LaneNumbers<Real>;

  /// Among the many streams of the kernel, the processor does not find this one by itself.
  [[gnu::always_inline]] void prefetch(Index row, Index x) const {
    constexpr Index kAhead = 256;
    __builtin_prefetch(model_.laws.data() + std::min(row * model_.size[0] + x + kAhead, std::ssize(model_.laws)));
  }

  /// Lanes past the end of the row are empty.
  [[nodiscard, gnu::always_inline]] Numbers lanes(Index row, Index x) const {
    Numbers laws{};
    const Index first = row * model_.size[0] + x;
    const Index count = model_.size[0] - x;
    if (first + kLanes<Real> <= std::ssize(model_.laws)) {
      std::memcpy(&laws, model_.laws.data() + first, sizeof laws);
      return laneNumbers<Real>() < static_cast<std::int32_t>(count) ? laws : Numbers{};
    }
    std::array<std::uint32_t, kLanes<Real>> last{};
    std::copy_n(model_.laws.data() + first, std::min<Index>(count, kLanes<Real>), last.begin());
    return std::bit_cast<Numbers>(last);
  }

  const CellModel& model_;
  Index packsInRow_;
  std::vector<Kind> kinds_;
  std::vector<Real> lambdas_, mus_;
  std::vector<std::array<Real, kEntries>> triangles_;
};

}  // namespace tomomech
