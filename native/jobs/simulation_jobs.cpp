#include "geometry/designs/density_map.h"
#include "image/simulation/phantom.h"
#include "image/simulation/scanner.h"
#include "jobs/read_design.h"

namespace tomomech {
namespace {

Scanner readScanner(const protocol::Scanner& scanner, Index seed) {
  return {scanner.attenuation, scanner.photons, scanner.blur, static_cast<std::uint64_t>(seed)};
}

Phantom blankPhantom(const protocol::Exposure& exposure, const Extent& size) {
  return {size, exposure.background, {}, exposure.blur, exposure.noise, static_cast<std::uint64_t>(exposure.seed)};
}

}  // namespace

void run(const SimulateJob& job) {
  Phantom phantom = blankPhantom(job, job.size);
  for (const protocol::Capsule& shape : job.shapes)
    phantom.shapes.push_back({shape.start, shape.end, shape.radius, shape.grey, shape.flat.value_or(false)});
  std::vector<double> greys = paintPhantom(phantom);
  if (job.scanner) {
    projectAndReconstruct(greys, phantom.size, readScanner(*job.scanner, job.seed), job.output);
  } else {
    recordScan(phantom, greys, job.output);
  }
}

void run(const ScanDensitiesJob& job) {
  const Volume volume = Volume::open(job.volume);
  const auto densities = volume.withValues(
      [&](const auto* values) { return std::vector<double>(values, values + pointCount(volume.size())); });
  projectAndReconstruct(densities, volume.size(), readScanner(job.scanner, job.seed), job.output);
}

void run(const SimulateDesignJob& job) {
  std::vector<double> greys =
      paintSolid(readSolid(job.solid), readFrame(job.frame), readPose(job.pose), job.background, job.grey);
  recordScan(blankPhantom(job, job.frame.size), greys, job.output);
}

}  // namespace tomomech
