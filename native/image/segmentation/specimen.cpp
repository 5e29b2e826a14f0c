#include "image/segmentation/specimen.h"

#include <algorithm>

#include "image/masks/convex_hull.h"

namespace tomomech {
namespace {

using Reach = BitVolume::Reach;

BitVolume setsAt(const BitVolume& bits, bool diagonals, const std::vector<Extent>& voxels) {
  const ConnectedSets sets(bits, diagonals);
  std::vector<char> chosen(sets.count());
  for (const Extent& voxel : voxels) {
    if (const auto set = sets.at(voxel)) chosen[*set] = 1;
  }
  return sets.select([&](Index set) { return chosen[set] != 0; });
}

/// Air that reaches a face of the scan is a pore that the scan cuts, unless it goes right through, fills a corner or is
/// large.
BitVolume ambientAir(const BitVolume& wide) {
  const Extent& size = wide.size();
  const ConnectedSets sets(wide, false);
  const std::vector<ConnectedSets::Place> places = sets.places();
  return sets.select([&](Index set) {
    const Window& bounds = places[set].bounds;
    int axes = 0;
    int reached = 0;
    bool through = false;
    for (int axis = 0; axis < 3; ++axis) {
      if (size[axis] == 1) continue;
      ++axes;
      reached += bounds.first[axis] == 0 || bounds.end[axis] == size[axis] ? 1 : 0;
      through = through || bounds.end[axis] - bounds.first[axis] == size[axis];
    }
    const Index least = pointCount(size) / (reached == axes ? 400 : 80);
    return through || (reached > 0 && sets.voxels(set) > least);
  });
}

/// The air on the faces that the specimen keeps clear of. It is outside, however thin the gap.
BitVolume airOnClearFaces(const BitVolume& air) {
  const Extent& size = air.size();
  BitVolume found(size);
  for (int side = 0; side < 6; ++side) {
    const Window face = faceOf(size, side);
    Index clear = 0;
    face.forEach([&](const Extent& voxel) { clear += air.at(voxel) ? 1 : 0; });
    if (size[side / 2] == 1 || 10 * clear < 9 * face.count()) continue;
    face.forEach([&](const Extent& voxel) { found.set(voxel[1] + size[1] * voxel[2], voxel[0]); });
  }
  return found & air;
}

Index medianRunLength(const BitVolume& bits) {
  const Runs found = bits.runs();
  std::vector<Index> lengths = {0};
  for (std::size_t run = 0; run < found.runs.size(); run += found.runs.size() / 100'000 + 1)
    lengths.push_back(found.runs[run].last - found.runs[run].first + 1);
  const auto middle = lengths.begin() + std::ssize(lengths) / 2;
  std::nth_element(lengths.begin(), middle, lengths.end());
  return *middle;
}

}  // namespace

BitVolume solidBody(const BitVolume& solid, const std::vector<Extent>& leftOut) {
  return withoutSpecks(leftOut.empty() ? solid : solid - setsAt(solid, true, leftOut));
}

BitVolume followSurface(const BitVolume& solid, const PartSettings& settings) {
  const BitVolume air = ~solidBody(solid, settings.leftOut);
  BitVolume outside = ambientAir(air.shrunk(settings.closing, Reach::ball)).grown(settings.closing, Reach::ball);
  outside |= airOnClearFaces(air);
  // The cube leaves slivers of air in inner corners, in the roots of threads and on a rough face. A crack goes deeper.
  const int depth = settings.closing + 3;
  const BitVolume left = air - outside;
  // One set serves in turn for the outside, the air far from it, and the voids that hold such air.
  BitVolume& voids = outside;
  voids = ~outside.spread(depth, left) & left;
  voids = voids.spread(depth, left);
  if (!settings.designed.empty()) voids -= setsAt(voids, false, settings.designed);
  return ~(air - voids);
}

BitVolume wrapInEnvelope(const BitVolume& part, const BitVolume& hull) {
  const BitVolume openPores = hull.shrunk(2, Reach::ball) - part;
  return (openPores.spread(4, hull - part)) | part;
}

bool fillTube(BitVolume& envelope, BitVolume air) {
  const Extent& size = envelope.size();
  // The air over the end of a bed is not part of it.
  BitVolume slices(size);
  for (Index z = 0; z < size[2]; ++z) {
    bool present = false;
    for (Index y = 0; y < size[1] && !present; ++y) envelope.forRow(y + size[1] * z, [&](Index) { present = true; });
    for (Index y = 0; y < size[1] && present; ++y)
      slices.set(y + size[1] * z, {0, static_cast<std::int32_t>(size[0] - 1)});
  }
  air &= slices;
  const Index layer = (envelope.grown(1, Reach::faces) & slices).count() - envelope.count();
  // A bed lies loosest along the wall, by a part of the width of its pores.
  const double gap = std::max(1.3, 0.37 * static_cast<double>(medianRunLength(air & envelope)));
  const BitVolume filled = envelope.spread(static_cast<int>(std::min(30.0, 2.5 * gap)), air);
  const bool isClosed = 10 * (filled.spread(1, air).count() - filled.count()) < layer;
  if (!isClosed || static_cast<double>(filled.count() - envelope.count()) > gap * static_cast<double>(layer))
    return false;
  // The wedges between the wall and the grains that touch it are too blurred to be seen as air.
  constexpr int kDirections = 180;
  const Runs bore = runsWithin(measureSupports(filled.runs(), size, kDirections), size);
  for (Index row = 0; row < envelope.rows(); ++row) {
    if (bore.starts[row + 1] > bore.starts[row]) envelope.set(row, bore.runs[bore.starts[row]]);
  }
  return true;
}

Hollow findHollow(const BitVolume& air) {
  const Index width = medianRunLength(air);
  const auto radius = static_cast<int>(std::clamp<Index>(3 * width / 2, 6, 60));
  const BitVolume cores = air.shrunk(radius, Reach::ball);
  return {width, cores.count() == 0 ? 0 : cores.grown(radius, Reach::ball).count()};
}

}  // namespace tomomech
