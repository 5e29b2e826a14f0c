#pragma once
#include <optional>

#include "image/segmentation/faint_defects.h"
#include "image/segmentation/local_contrast.h"

namespace tomomech {

/// A phase that is measured against the one around it.
struct Feature {
  int index, background;
  /// Its contrast over the difference of the two levels. Beam hardening takes some from the pores inside a part.
  double contrast;
  /// The least smoothed share at which to look for faint defects. Zero leaves them out.
  double leastFaint;
  /// Whether it is the pores of a porous body that stands in air.
  bool opensToAir;
};

/// What the measurement of one feature knows of its own limits.
struct FeatureFindings {
  std::vector<Sighting> sightings;
  /// In voxels: the smallest that is found, and the standard deviation that noise gives the volume of all.
  double smallest, scatter;
};

/// Splits a specimen into its phases by local contrast, finer than the voxels.
class PhaseVolumes {
 public:
  /// `classes` holds the result of `classifyByContrast`. What lies outside `mask` gets the index after the last level.
  /// `smoothing` is the σ that the noise needs before a threshold, in voxels. Its files are made in `scratch`.
  PhaseVolumes(const Volume& grey, const ScanModel& model, const Drift& drift, const BitVolume& mask, double smoothing,
               const std::string& scratch, Volume& classes, Volume& blend);

  FeatureFindings measure(const Feature& feature);
  /// Places the specimen's own surface, where it stands in air.
  void splitSurface();

 private:
  [[nodiscard]] BitVolume exposedAtMost(int most) const;
  /// Takes from each share what `sound` voxels at the same exposure have: the blur of the surface, and its bright rim.
  void removeSurfaceBlur(const BitVolume& clear, const BitVolume& sound);
  /// Gives the struts that an envelope cuts the solid that blur has carried out of it.
  void restoreSolid(const BitVolume& clear);
  void readShares(const Feature& feature, const BitVolume& clear);
  /// The voxels that no third phase blurs, with `more` steps to spare, and that the outside blurs by at most so much.
  [[nodiscard]] BitVolume clearOfOthers(const Feature& feature, int mostExposure, int more) const;
  [[nodiscard]] FaintDefects findFaint(const Feature& feature, const BitVolume& clear) const;
  /// Returns the number of voxels whose grey values were summed.
  Index conserve(const Feature& feature, const FaintDefects& faint, const BitVolume& clear);
  void reachSurface(const Feature& feature, const BitVolume& ridges, const BitVolume& clear);

  const Volume& grey_;
  const ScanModel& model_;
  const Drift& drift_;
  const BitVolume& mask_;
  double smoothing_;
  Volume &classes_, &blend_;
  Volume share_, smoothShare_;
  /// The blurred outside, in 255ths. It measures depth alike under faces, edges and corners.
  std::optional<Volume> exposure_;
  /// The mean square of the share, in the voxels that hold none.
  double variance_ = 0;
};

}  // namespace tomomech
