#include "image/segmentation/conserve.h"

#include <span>

#include "image/masks/connected_sets.h"
#include "image/segmentation/blend.h"
#include "image/segmentation/faint_defects.h"

namespace tomomech {
namespace {

struct RowRun {
  std::int32_t row;
  Run run;
};

/// Counts of shares from −¼ to 1¼.
class ShareCounts {
 public:
  static constexpr int kBins = 192;

  static int binOf(std::int16_t share) { return std::clamp(share / kWidth + kBins / 6, 0, kBins - 1); }
  static double shareOf(int bin) { return (bin + 0.5 - kBins / 6.0) * kWidth / kShareScale; }

  void add(std::int16_t share) { ++counts_[binOf(share)]; }

  /// The first of the highest bins that together come nearest to this many.
  [[nodiscard]] int firstOfHighest(double wanted) const {
    int bin = kBins;
    while (bin > 0 && wanted >= counts_[bin - 1] / 2) wanted -= counts_[--bin];
    return bin;
  }

  template <class Weight>
  [[nodiscard]] double total(const Weight& weightOf) const {
    double sum = 0;
    for (int bin = 0; bin < kBins; ++bin) sum += counts_[bin] > 0 ? counts_[bin] * weightOf(shareOf(bin)) : 0;
    return sum;
  }

 private:
  static constexpr int kWidth = 32;
  std::array<double, kBins> counts_{};
};

class Neighbourhood {
 public:
  Neighbourhood(const Neighbourhoods& near, std::span<const RowRun> runs, Volume& classes, Volume& blend)
      : near_(near),
        runs_(runs),
        size_(classes.size()),
        steady_(near.steadyShare.values<std::int16_t>()),
        classes_(classes.writable<std::uint8_t>()),
        blend_(blend.writable<SecondPhase>()) {}

  void conserve() {
    const double volume = measureVolume();
    const double hidden = near_.isSparse ? estimateHidden(volume) : 0;
    classify(volume);
    splitVoxels(volume + hidden);
  }

 private:
  /// Calls `visit(row, x, offset)` for the clear voxels.
  template <class Visit>
  void forClear(const Visit& visit) const {
    for (const auto& [row, run] : runs_) {
      for (Index x = run.first; x <= run.last; ++x) {
        if (near_.clear.at(row, x)) visit(row, x, row * size_[0] + x);
      }
    }
  }

  double measureVolume() {
    const auto* const shares = near_.share.values<std::int16_t>();
    std::array<Index, 2> sums{};
    std::array<Index, 2> counts{};
    forClear([&](Index row, Index x, Index offset) {
      const int inZone = near_.zone.at(row, x) ? 1 : 0;
      sums[inZone] += near_.full.at(row, x) ? static_cast<Index>(kShareScale) : shares[offset];
      ++counts[inZone];
      if (near_.candidates.at(row, x)) candidates_.add(steady_[offset]);
    });
    const double volume = static_cast<double>(sums[1]) / kShareScale;
    const auto inZone = static_cast<double>(counts[1]);
    // A shell of a few voxels, as among thin walls, says little.
    const double zero =
        static_cast<double>(sums[0]) / kShareScale / (static_cast<double>(counts[0]) + 20 + inZone / 20);
    return (volume - zero * inZone) / (1 - zero);
  }

  /// Beside a surface or a third phase only whole voxels count, and those understate a small feature. They are taken to
  /// do so by as much as its clear voxels do.
  [[nodiscard]] double estimateHidden(double volume) const {
    std::array<double, 2> cores{};
    for (const auto& [row, run] : runs_) {
      for (Index x = run.first; x <= run.last; ++x)
        cores[near_.clear.at(row, x) ? 1 : 0] += classes_[row * size_[0] + x] == near_.feature ? 1 : 0;
    }
    return cores[0] * std::clamp(volume / std::max(1.0, cores[1]) - 1, 0.0, 0.6);
  }

  void classify(double volume) {
    const auto binAt = [](double share) { return ShareCounts::binOf(static_cast<std::int16_t>(share * kShareScale)); };
    // Among sparse defects, a low threshold would add specks of noise, and the faint ones are required anyway.
    const int first = std::clamp(candidates_.firstOfHighest(volume), binAt(near_.isSparse ? 0.42 : 0.3), binAt(0.8));
    forClear([&](Index row, Index x, Index offset) {
      if (!near_.candidates.at(row, x)) return;
      const bool holds = near_.required.at(row, x) || ShareCounts::binOf(steady_[offset]) >= first;
      classes_[offset] = holds ? near_.feature : near_.background;
    });
  }

  [[nodiscard]] bool isOnInterface(Index row, Index x, Index offset) const {
    const int other = classes_[offset] == near_.feature ? near_.background : near_.feature;
    bool touches = false;
    forFaceNeighbours(size_, row, x, [&](Index beside) { touches = touches || classes_[beside] == other; });
    return touches;
  }

  void splitVoxels(double volume) {
    ShareCounts onInterface;
    forClear([&](Index row, Index x, Index offset) {
      if (!near_.zone.at(row, x)) return;
      // Until its share is known, this marks the voxel.
      if (isOnInterface(row, x, offset)) {
        onInterface.add(steady_[offset]);
        blend_[offset].parts = 1;
      } else if (classes_[offset] == near_.feature) {
        --volume;
      }
    });
    const auto occupancy = [&](double share, double half) {
      return std::clamp(0.5 + near_.sharpening * (share - half), 0.0, 1.0);
    };
    std::array<double, 2> halves = {-0.2, 1.2};
    for (int round = 0; round < 16; ++round) {
      const double half = (halves[0] + halves[1]) / 2;
      halves[onInterface.total([&](double share) { return occupancy(share, half); }) > volume ? 0 : 1] = half;
    }
    forClear([&](Index /*row*/, Index /*x*/, Index offset) {
      if (blend_[offset].parts == 0) return;
      const double filled = occupancy(ShareCounts::shareOf(ShareCounts::binOf(steady_[offset])), halves[0]);
      blend_[offset] = classes_[offset] == near_.feature ? SecondPhase::of(near_.background, 1 - filled)
                                                         : SecondPhase::of(near_.feature, filled);
    });
  }

  const Neighbourhoods& near_;
  std::span<const RowRun> runs_;
  Extent size_;
  const std::int16_t* steady_;
  std::uint8_t* classes_;
  SecondPhase* blend_;
  ShareCounts candidates_;
};

}  // namespace

void conserveVolumes(const Neighbourhoods& near, Volume& classes, Volume& blend) {
  std::vector<RowRun> runs;
  std::vector<std::size_t> starts;
  {
    // With their shells, neighbourhoods lie too far apart for two threads to meet.
    const ConnectedSets sets(near.zone.grown(2, BitVolume::Reach::faces), false);
    starts.resize(sets.count() + 1);
    sets.forEachRun([&](Index set, Index, const Run&) { ++starts[set + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    runs.resize(starts.back());
    std::vector<std::size_t> next = starts;
    sets.forEachRun([&](Index set, Index row, const Run& run) {
      runs[next[set]++] = {static_cast<std::int32_t>(row), run};
    });
  }
#pragma omp parallel for schedule(dynamic)
  for (std::size_t set = 1; set < starts.size(); ++set)
    Neighbourhood(near, std::span(runs).subspan(starts[set - 1], starts[set] - starts[set - 1]), classes, blend)
        .conserve();
}

}  // namespace tomomech
