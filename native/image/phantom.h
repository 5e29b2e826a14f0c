#pragma once
#include <cstdint>
#include <vector>

#include "grid/volume.h"

namespace tomomech {

/// All points within `radius` of the segment from `start` to `end`; a ball if they coincide. In voxels.
struct Capsule {
  std::array<double, 3> start, end;
  double radius;
  double grey;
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

/// Writes a simulated 8-bit CT scan with partial-volume edges, blur and noise. The thread count does not affect it.
void simulateScan(const Phantom& phantom, const std::string& output);

/// Blurs sharp grey values, adds the noise and writes them. It does not paint the phantom's shapes.
void recordScan(const Phantom& phantom, std::vector<double>& greys, const std::string& output);

}  // namespace tomomech
