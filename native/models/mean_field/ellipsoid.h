#pragma once
#include <vector>

#include "materials/laws/tensors.h"

namespace tomomech {

struct Ellipsoid {
  Matrix<3> axes;   ///< Unit vectors, as columns.
  Vector<3> radii;  ///< Only their ratios count.
};

/// Takes Mandel vectors from the frame of these axes, which are its columns, to that of the scan.
Matrix<6> mandelRotation(const Matrix<3>& axes);

/// Hill's polarisation tensor of an ellipsoid in a matrix of any stiffness, by quadrature over half the unit sphere.
/// It is exact for spheres and circular cylinders in an isotropic matrix.
Matrix<6> hillTensor(const Ellipsoid& shape, const Matrix<6>& stiffness);

/// Entry (i, j) is the mean of ξᵢ² ξⱼ² over the wave normals of an ellipsoid, along its own axes. With an isotropic
/// matrix these are all that Eshelby's tensors take from the shape.
Matrix<3> normalMoments(const Vector<3>& squaredRadii);

}  // namespace tomomech
