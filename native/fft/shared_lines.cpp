#include "fft/shared_lines.h"

#include <cstring>

#include "parallel/ranks.h"

namespace tomomech {
namespace {

constexpr Index kMostRounds = 16;
/// A rank's share of a round. Below this, another round costs more in waiting than it saves in memory.
constexpr Index kLeastRoundBytes = Index{1} << 18;

/// One z of one component of a block.
struct alignas(64) Strip {
  std::array<std::byte, kBlockBytes> bytes;
};

/// Strips are ordered by rank, block, component and z, both where they leave and where they arrive.
class Rounds {
 public:
  Rounds(const Slab& slab, const FieldBytes& field)
      : slab_(slab),
        field_(field),
        blocks_(divideUp(field.planeBytes, kBlockBytes)),
        count_(std::clamp<Index>(
            field.planeBytes * field.components * slab.size()[2] / ranks::count() / kLeastRoundBytes, 1, kMostRounds)),
        mostOwn_(divideUp(blocks_, count_ * ranks::count())),
        ofPlanes_(allocate(mostOwn_ * ranks::count() * slab.planes())),
        ofLines_(allocate(mostOwn_ * slab.size()[2])) {}

  [[nodiscard]] Index count() const { return count_; }

  double run(Index round, const std::function<std::byte*()>& scratch,
             const std::function<double(Index, std::byte*)>& work) {
    const Index first = firstBlock(round, ranks::own());
    const Index own = firstBlock(round, ranks::own() + 1) - first;
    std::vector<Index> planeStrips;
    std::vector<Index> lineStrips;
    for (int rank = 0; rank < ranks::count(); ++rank) {
      planeStrips.push_back((firstBlock(round, rank + 1) - firstBlock(round, rank)) * field_.components *
                            slab_.planes());
      lineStrips.push_back(own * field_.components * (slab_.firstPlaneOf(rank + 1) - slab_.firstPlaneOf(rank)));
    }
    const Transport::Parcels planes{ofPlanes_.get(), planeStrips};
    const Transport::Parcels lines{ofLines_.get(), lineStrips};
    copyPlanes<true>(round);
    ranks::transport().exchange(kBlockBytes, planes, lines);
    double total = 0;
#pragma omp parallel for schedule(static) reduction(+ : total)
    for (Index block = 0; block < own; ++block) {
      std::byte* const values = scratch();
      copyLines<true>(block, own, values);
      total += work((first + block) * kBlockBytes, values);
      copyLines<false>(block, own, values);
    }
    ranks::transport().exchange(kBlockBytes, lines, planes);
    copyPlanes<false>(round);
    return total;
  }

 private:
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a vector would zero its memory in every iteration.
  using Strips = Strip[];

  [[nodiscard]] std::unique_ptr<Strips> allocate(Index lines) const {
    return std::make_unique_for_overwrite<Strips>(lines * field_.components);
  }

  [[nodiscard]] Index firstBlock(Index round, int rank) const {
    return blocks_ * (round * ranks::count() + rank) / (count_ * ranks::count());
  }

  /// Between the field and the strips that go to all ranks.
  template <bool Out>
  void copyPlanes(Index round) {
    const Index first = firstBlock(round, 0);
    const Index end = firstBlock(round + 1, 0);
#pragma omp parallel for collapse(2) schedule(static)
    for (Index z = 0; z < slab_.planes(); ++z) {
      for (Index component = 0; component < field_.components; ++component) {
        std::byte* const plane = field_.values + (z * field_.components + component) * field_.planeBytes;
        for (Index block = first; block < end; ++block) {
          Strip& strip = ofPlanes_[((block - first) * field_.components + component) * slab_.planes() + z];
          std::byte* const values = plane + block * kBlockBytes;
          const Index width = field_.planeBytes - block * kBlockBytes;
          if (width >= kBlockBytes) {
            Out ? std::memcpy(&strip, values, kBlockBytes) : std::memcpy(values, &strip, kBlockBytes);
          } else {
            Out ? std::memcpy(&(strip = {}), values, width) : std::memcpy(values, &strip, width);
          }
        }
      }
    }
  }

  /// Between the strips that came from all ranks and a whole block.
  template <bool In>
  void copyLines(Index block, Index blocks, std::byte* values) {
    for (int rank = 0; rank < ranks::count(); ++rank) {
      const Index first = slab_.firstPlaneOf(rank);
      const Index planes = slab_.firstPlaneOf(rank + 1) - first;
      for (Index component = 0; component < field_.components; ++component) {
        Strip* const strips =
            ofLines_.get() + (blocks * first + block * planes) * field_.components + component * planes;
        std::byte* const lines = values + component * field_.blockBytes + first * kBlockBytes;
        In ? std::memcpy(lines, strips, planes * kBlockBytes) : std::memcpy(strips, lines, planes * kBlockBytes);
      }
    }
  }

  const Slab& slab_;
  const FieldBytes& field_;
  Index blocks_, count_, mostOwn_;
  std::unique_ptr<Strips> ofPlanes_, ofLines_;
};

}  // namespace

double filterSharedBlocks(const Slab& slab, const FieldBytes& field, const std::function<std::byte*()>& scratch,
                          const std::function<double(Index, std::byte*)>& work) {
  Rounds rounds(slab, field);
  double total = 0;
  for (Index round = 0; round < rounds.count(); ++round) total += rounds.run(round, scratch, work);
  return total;
}

}  // namespace tomomech
