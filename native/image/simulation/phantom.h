#pragma once
#include <cstdint>
#include <vector>

#include "io/volume.h"

namespace tomomech {

/// All points within `radius` of the segment from `start` to `end`; a ball if they coincide. In voxels.
struct Capsule {
  std::array<double, 3> start, end;
  double radius;
  double grey;
  bool flat = false;  ///< A cylinder, without the caps.
};

struct Phantom {
  Extent size;
  double background;
  /// Painted in order. What leaves the volume comes back in at the opposite face.
  std::vector<Capsule> shapes;
  double blur;   ///< Standard deviation of the detector's Gaussian, in voxels.
  double noise;  ///< Standard deviation, in grey values.
  std::uint64_t seed;
};

/// The sharp grey values of the shapes, with partial volumes at their edges.
std::vector<double> paintPhantom(const Phantom& phantom);

/// Blurs sharp grey values, adds the noise and writes them as 8 bits. The thread count does not affect it.
void recordScan(const Phantom& phantom, std::vector<double>& greys, const std::string& output);

}  // namespace tomomech
