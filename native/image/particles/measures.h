#pragma once
// Lengths are in the unit of the spacing, from the volume's first corner.
#include <vector>

#include "core/window.h"
#include "image/morphology/selection.h"

namespace tomomech {

struct Particle {
  Index voxels = 0;
  Spacing centre{};
  /// Of the ellipsoid with the same second moments: its diameters, falling, and its longest axis.
  Spacing diameters{}, direction{};
  /// All its surface, and the parts that it shares with other particles and with the air around the specimen.
  double area = 0, contactArea = 0, outerArea = 0;
  /// The largest ball within it, and the voxel at that ball's centre.
  double inscribedRadius = 0;
  Extent voxel{};
  Window bounds{};
  Index neighbours = 0;
};

/// Where two particles share a face of a voxel. Between two pores it is a throat.
struct Contact {
  std::uint32_t first = 0, second = 0;
  double area = 0;
  /// Of the largest ball that passes from one into the other.
  double radius = 0;
  bool sharesFace = false;
};

struct MeasuredParticles {
  std::vector<Particle> particles;
  std::vector<Contact> contacts;
};

/// `distances` are those of a `DistanceMap`.
MeasuredParticles measureParticles(const Selection& selection, const Volume& numbers, Index count,
                                   const Volume& distances);

}  // namespace tomomech
