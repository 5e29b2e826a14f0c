#include "physics/fracture/crack_files.h"

#include "parallel/shared_file.h"

namespace tomomech {

void writeCrackFields(const CrackModel& model, const PlainCells& cells, const std::string& damagePath,
                      const std::string& stressPath) {
  SharedVolume damage(damagePath, cells.size, VoxelType::float32);
  SharedVolume stress(stressPath, cells.size, VoxelType::float32);
  std::copy_n(model.damage().begin(), cells.count(), damage.writable<float>());
  model.largestStresses(stress.writable<float>());
  for (Index cell = 0; cell < cells.count(); ++cell) {
    if (cells.materials[cell] == 0) damage.writable<float>()[cell] = stress.writable<float>()[cell] = NAN;
  }
  damage.finish();
  stress.finish();
}

Index writeCrack(const CrackModel& model, const PlainCells& cells, const BreakSteps& steps,
                 const std::string& brokenPath, const std::string& facetsPath) {
  SharedVolume broken(brokenPath, cells.size, VoxelType::uint32);
  std::ranges::copy(steps, broken.writable<std::uint32_t>());
  broken.finish();
  const std::vector<Facet> facets = model.facets(steps);
  const Index count = ranks::sum(std::ssize(facets));
  if (count == 0) return 0;
  SharedVolume list(facetsPath, {sizeof(Facet) / sizeof(float), std::ssize(facets), 1}, VoxelType::float32, 1, 1);
  std::ranges::copy(facets, list.writable<Facet>());
  list.finish();
  return count;
}

}  // namespace tomomech
