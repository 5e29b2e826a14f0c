#include "jobs/jobs.h"
#include "physics/diffraction/defects.h"
#include "physics/diffraction/peak.h"

namespace tomomech {

EigenstrainJob::Result run(const EigenstrainJob& job) {
  const Volume classes = Volume::open(job.classes);
  std::vector<Defect> defects;
  defects.reserve(job.defects.size());
  for (const protocol::Defect& given : job.defects) {
    defects.push_back({given.shape,
                       {given.first, given.end},
                       given.strain,
                       given.phase.value_or(0),
                       given.normal.value_or(Spacing{}),
                       given.offset.value_or(0),
                       given.burgers.value_or(Spacing{})});
  }
  const DefectSettings settings{job.stiffness, job.sampling, job.aliases, job.patch, job.halfSlip};
  Volume displacements = Volume::create(job.output, classes.size(), VoxelType::float64, 3);
  Volume slipped = Volume::createIndexed(job.slipped, classes.size(), 2);
  return {.meanStrain = displaceByDefects(classes, defects, settings, displacements, slipped)};
}

DiffractionJob::Result run(const DiffractionJob& job) {
  const Volume classes = Volume::open(job.classes);
  const std::optional<Volume> slipped = openIfGiven(job.slipped);
  const Beam beam{job.reflection, job.drift, job.diffracts, job.bins, job.decades};
  Volume picture = Volume::create(job.output, classes.size(), VoxelType::float32);
  const Peak peak = diffract(Volume::open(job.displacements), classes, pointerTo(slipped), beam, picture);
  return {.profile = peak.profile, .centre = peak.centre, .decades = peak.decades, .undersampled = peak.undersampled};
}

}  // namespace tomomech
