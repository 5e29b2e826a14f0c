#pragma once
#include <algorithm>
#include <cstdint>
#include <vector>

#include "boxels/cell_model.h"
#include "grid/pack.h"
#include "grid/slab.h"
#include "laws/linear.h"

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
      lame_.push_back({static_cast<Real>(lame.lambda / unit), static_cast<Real>(lame.mu / unit)});
      isotropic.push_back(static_cast<std::uint8_t>(isIsotropic(Components, moduli)));
      auto& triangle = triangles_.emplace_back();
      for (int row = 0; row < strainCount(Components); ++row) {
        for (int column = 0; column <= row; ++column) {
          triangle[triangleIndex(row, column)] = static_cast<Real>(moduli[row][column] / unit);
        }
      }
    }
    // The last pack of a triangle reaches into those behind it.
    triangles_.resize(triangles_.size() + divideUp(kLanes<Real>, kEntries));
    const auto packs = static_cast<Index>(kinds_.size());
#pragma omp parallel for
    for (Index pack = 0; pack < packs; ++pack) {
      const Lanes laws = lanes(pack / packsInRow_, pack % packsInRow_ * kLanes<Real>);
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
    if (kind == Kind::uniform) {
      const auto& lame = lame_[model_.laws[row * model_.size[0] + x]];
      return {Value{} + lame[0], Value{} + lame[1]};
    }
    const Lanes laws = lanes(row, x);
    std::array<Real, kLanes<Real>> lambda;
    std::array<Real, kLanes<Real>> mu;
#pragma GCC unroll 16
    for (int lane = 0; lane < kLanes<Real>; ++lane) {
      lambda[lane] = lame_[laws[lane]][0];
      mu[lane] = lame_[laws[lane]][1];
    }
    return {loadPack(lambda.data()), loadPack(mu.data())};
  }

  [[nodiscard]] AnisotropicLaw<Value, Components> anisotropic(Index row, Index x) const {
    const Lanes laws = lanes(row, x);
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
  using Lanes = std::array<std::uint32_t, kLanes<Real>>;

  /// Lanes past the end of the row are empty.
  [[nodiscard, gnu::always_inline]] Lanes lanes(Index row, Index x) const {
    Lanes laws{};
    const std::uint32_t* first = model_.laws.data() + row * model_.size[0] + x;
    if (x + kLanes<Real> <= model_.size[0]) {
      std::copy_n(first, kLanes<Real>, laws.begin());
    } else {
      std::copy_n(first, model_.size[0] - x, laws.begin());
    }
    return laws;
  }

  const CellModel& model_;
  Index packsInRow_;
  std::vector<Kind> kinds_;
  std::vector<std::array<Real, 2>> lame_;
  std::vector<std::array<Real, kEntries>> triangles_;
};

}  // namespace tomomech
