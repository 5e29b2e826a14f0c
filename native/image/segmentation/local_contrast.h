#pragma once
#include <cmath>

#include "image/segmentation/coarse_field.h"

namespace tomomech {

/// What a scanner makes of a specimen of uniform phases.
struct ScanModel {
  /// Rising, with air first. Where the scan holds no air, the first only stands for the zero of the contrast.
  std::vector<double> levels;
  bool hasAir;
  double blur;  ///< A standard deviation, in voxels.

  /// The steps from an edge within which blur changes a grey value by more than about 1 %.
  [[nodiscard]] int reach() const { return std::max(1, static_cast<int>(std::ceil(2.2 * blur))); }
  /// Turns a share of a phase by grey value into a share of the voxel: the inverse of an edge's steepest slope.
  [[nodiscard]] double sharpening() const { return std::max(1.0, 2.5 * blur); }
};

/// The local contrast between air and solid, over that of the model. Cupping and shading make it drift from 1.
struct Drift {
  static constexpr Index kCell = 4;

  CoarseField gain;

  /// The grey values of a row as they would be without it. `gains` is working space of the same length.
  void readCorrected(const Volume& grey, double air, Index row, std::vector<float>& values,
                     std::vector<float>& gains) const;
  /// From the gain that a twentieth of these voxels fall below to that which a twentieth exceed.
  [[nodiscard]] double spreadOver(const BitVolume& voxels) const;
};

/// The voxels that lie more than this share of its contrast from a level, without drift. Specks of noise are not
/// among them: the middle of a thick part has so many that no sound voxel would be left between them.
BitVolume findDeviant(const Volume& grey, const Drift& drift, double air, double level, double share);

/// From voxels that hold only the phase at this `level`.
Drift measureDrift(const Volume& grey, const BitVolume& sound, double air, double level);

/// Gives each voxel the phase whose level is nearest, without drift. The edge between a dark and a bright phase gets no
/// shell of one that lies between them.
void classifyByContrast(const Volume& grey, const ScanModel& model, const Drift& drift, Volume& classes,
                        const BitVolume* specimen = nullptr);

/// The voxels of each of the first `count` classes.
std::vector<Index> countClasses(const Volume& classes, std::size_t count);

struct ContrastSurface {
  Drift drift;
  int commonest;  ///< Of the solids. The drift is measured in it.
  double spread;  ///< Of that drift.
};

/// Classifies a whole scan, and measures its drift on the way. Voxels further than the share `deviant` of the contrast
/// from their level play no part in that.
ContrastSurface findSurface(const Volume& grey, const ScanModel& model, const std::vector<int>& solids, double deviant,
                            Volume& classes);

}  // namespace tomomech
