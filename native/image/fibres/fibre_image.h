#pragma once
// Places are in the unit of the spacing, from the centre of the first voxel.
#include <Eigen/Core>
#include <string>

#include "image/morphology/selection.h"

namespace tomomech {

/// A place on a fibre's axis, with the unit direction of that axis.
struct FibrePose {
  Eigen::Vector3d place, direction;
};

/// The voxels of the fibres, slightly smoothed: one within a fibre and zero beside it.
class FibreImage {
 public:
  FibreImage(const Selection& selection, const std::string& scratch);

  [[nodiscard]] const Selection& selection() const { return selection_; }
  [[nodiscard]] const Volume& shares() const { return shares_; }
  [[nodiscard]] double voxel() const { return std::ranges::min(selection_.spacing()); }
  [[nodiscard]] Eigen::Vector3d placeOf(const Extent& voxel) const;
  /// It may lie beyond the volume.
  [[nodiscard]] Extent voxelAt(const Eigen::Vector3d& place) const;
  /// Whether a place lies in the volume and in the specimen.
  [[nodiscard]] bool sees(const Eigen::Vector3d& place) const;

  /// Interpolated. Beyond a face it is that on the face.
  [[nodiscard]] float at(const Eigen::Vector3d& place) const;
  /// How far the fibres go on along a ray, up to `most`.
  [[nodiscard]] double reach(const FibrePose& ray, double most) const;
  /// How well a cylinder fits, from `behind` the place to `ahead` of it: near one if it is full and nothing lies around
  /// it.
  [[nodiscard]] double fit(const FibrePose& pose, double radius, double behind, double ahead) const;
  /// The distances to the fibre's wall, across its axis. Those that run into a neighbour are twice the radius.
  [[nodiscard]] std::array<double, 12> wallsAround(const FibrePose& pose, double radius) const;

 private:
  const Selection& selection_;
  Volume shares_;
  Eigen::Vector3d perLength_;
};

/// Two unit vectors that are square to a direction and to each other.
std::array<Eigen::Vector3d, 2> acrossOf(const Eigen::Vector3d& direction);

}  // namespace tomomech
