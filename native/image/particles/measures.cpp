#include "image/particles/measures.h"

#include <unordered_map>

#include "core/dense.h"
#include "image/morphology/crofton.h"

namespace tomomech {
namespace {

/// Sums over the voxels of a particle, from its first one, in voxels.
struct VoxelMoments {
  Eigen::Vector3d origin, first = Eigen::Vector3d::Zero();
  Eigen::Matrix3d second = Eigen::Matrix3d::Zero();
};

void addVoxel(const Extent& voxel, float distance, Particle& particle, VoxelMoments& moments) {
  const Eigen::Vector3d place = Eigen::Matrix<Index, 3, 1>(voxel.data()).cast<double>();
  if (particle.voxels++ == 0) {
    moments.origin = place;
    particle.bounds = {voxel, voxel};
  }
  const Eigen::Vector3d offset = place - moments.origin;
  moments.first += offset;
  moments.second += offset * offset.transpose();
  for (int axis = 0; axis < 3; ++axis) {
    particle.bounds.first[axis] = std::min(particle.bounds.first[axis], voxel[axis]);
    particle.bounds.end[axis] = std::max(particle.bounds.end[axis], voxel[axis] + 1);
  }
  if (distance <= particle.inscribedRadius) return;
  particle.inscribedRadius = distance;
  particle.voxel = voxel;
}

void fitMoments(const VoxelMoments& moments, const Spacing& spacing, Particle& particle) {
  const auto count = static_cast<double>(particle.voxels);
  const Eigen::Vector3d mean = moments.first / count;
  const Eigen::Matrix3d edges = Eigen::Vector3d(spacing.data()).asDiagonal();
  // Each voxel has a spread of its own.
  const Eigen::Matrix3d spread = moments.second / count - mean * mean.transpose() + Eigen::Matrix3d::Identity() / 12;
  const Eigenpairs eigen = eigenpairsOf(edges * spread * edges);
  for (int axis = 0; axis < 3; ++axis) {
    particle.centre[axis] = (moments.origin[axis] + mean[axis] + 0.5) * spacing[axis];
    particle.diameters[axis] = 2 * std::sqrt(5 * eigen.values[2 - axis]);
    particle.direction[axis] = eigen.vectors(axis, 2);
  }
}

/// Sums the surfaces by Crofton's formula. The faces of the volume are none.
class SurfaceCounter {
 public:
  SurfaceCounter(const Selection& selection, const Volume& numbers, const Volume& distances)
      : selection_(selection),
        numbers_(numbers.values<std::uint32_t>()),
        distances_(distances.values<float>()),
        areas_(areasOfCrossings(selection.spacing())) {}

  void add(const Extent& voxel, Index offset, std::vector<Particle>& particles) {
    for (int line = 0; line < 13; ++line) {
      const Extent& step = kLineSteps[line];
      const Index next = offset + offsetOf(selection_.size(), step[0], step[1], step[2]);
      if (!isWithin({voxel[0] + step[0], voxel[1] + step[1], voxel[2] + step[2]}, selection_.size()) ||
          numbers_[next] == numbers_[offset])
        continue;
      for (const auto& [own, other] : {std::pair{offset, next}, {next, offset}}) {
        if (numbers_[own] == 0) continue;
        particles[numbers_[own] - 1].area += areas_[line];
        if (selection_.isOutside(other)) particles[numbers_[own] - 1].outerArea += areas_[line];
      }
      if (numbers_[offset] != 0 && numbers_[next] != 0) addContact(offset, next, line);
    }
  }

  [[nodiscard]] std::vector<Contact> contacts() const {
    std::vector<Contact> found;
    for (const auto& [pair, contact] : contacts_) {
      if (contact.sharesFace) found.push_back(contact);
    }
    std::ranges::sort(found, {}, [](const Contact& contact) { return std::pair(contact.first, contact.second); });
    return found;
  }

 private:
  void addContact(Index offset, Index next, int line) {
    const auto [first, second] = std::minmax(numbers_[offset], numbers_[next]);
    Contact& contact =
        contacts_.try_emplace(std::uint64_t{first} << 32U | second, Contact{first, second}).first->second;
    contact.area += areas_[line];
    contact.radius = std::max<double>(contact.radius, std::min(distances_[offset], distances_[next]));
    contact.sharesFace = contact.sharesFace || line < 3;
  }

  const Selection& selection_;
  const std::uint32_t* numbers_;
  const float* distances_;
  std::array<double, 13> areas_;
  std::unordered_map<std::uint64_t, Contact> contacts_;
};

}  // namespace

MeasuredParticles measureParticles(const Selection& selection, const Volume& numbers, Index count,
                                   const Volume& distances) {
  std::vector<Particle> particles(count);
  std::vector<VoxelMoments> moments(count);
  SurfaceCounter surfaces(selection, numbers, distances);
  Index offset = 0;
  Window{{}, selection.size()}.forEach([&](const Extent& voxel) {
    if (const std::uint32_t own = numbers.values<std::uint32_t>()[offset]; own != 0)
      addVoxel(voxel, distances.values<float>()[offset], particles[own - 1], moments[own - 1]);
    surfaces.add(voxel, offset++, particles);
  });
  for (Index particle = 0; particle < count; ++particle)
    fitMoments(moments[particle], selection.spacing(), particles[particle]);
  std::vector<Contact> contacts = surfaces.contacts();
  for (const Contact& contact : contacts) {
    for (const std::uint32_t own : {contact.first, contact.second}) {
      ++particles[own - 1].neighbours;
      particles[own - 1].contactArea += contact.area;
    }
  }
  return {std::move(particles), std::move(contacts)};
}

}  // namespace tomomech
