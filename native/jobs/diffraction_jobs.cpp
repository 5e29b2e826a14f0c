#include "physics/diffraction/defects.h"
#include "physics/diffraction/peak.h"
#include "jobs/jobs.h"

namespace tomomech {

Json eigenstrainJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  std::vector<Defect> defects;
  for (const Json& given : job.at("defects")) {
    defects.push_back({readChoice<Defect::Shape>(given.at("shape"), {"box", "ellipsoid", "phase", "sheet"}),
                       {given.at("first"), given.at("end")},
                       given.at("strain"),
                       given.value("phase", 0),
                       given.value("normal", Spacing{}),
                       given.value("offset", 0.0),
                       given.value("burgers", Spacing{})});
  }
  const DefectSettings settings{job.at("stiffness"),
                                readChoice<Sampling>(job.at("sampling"), {"centres", "corners", "plain"}),
                                job.at("aliases"), job.at("patch"), job.at("halfSlip")};
  Volume displacements = Volume::create(job.at("output"), classes.size(), VoxelType::float64, 3);
  Volume slipped = Volume::createIndexed(job.at("slipped"), classes.size(), 2);
  return {{"meanStrain", displaceByDefects(classes, defects, settings, displacements, slipped)}};
}

Json diffractionJob(const Json& job) {
  const Volume classes = Volume::open(job.at("classes"));
  const auto slipped = job.contains("slipped") ? std::optional(Volume::open(job.at("slipped"))) : std::nullopt;
  const auto decades = job.contains("decades") ? std::optional(job.at("decades").get<double>()) : std::nullopt;
  const Beam beam{job.at("reflection"), job.at("drift"), job.at("diffracts"), job.at("bins"), decades};
  Volume picture = Volume::create(job.at("output"), classes.size(), VoxelType::float32);
  const Peak peak =
      diffract(Volume::open(job.at("displacements")), classes, slipped ? &*slipped : nullptr, beam, picture);
  return {{"profile", peak.profile},
          {"centre", peak.centre},
          {"decades", peak.decades},
          {"undersampled", peak.undersampled}};
}

}  // namespace tomomech
