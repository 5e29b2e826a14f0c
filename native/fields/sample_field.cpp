#include "fields/sample_field.h"

namespace tomomech {

void sampleField(const LinearField& field, const std::optional<Quantity>& quantity, const Region& region,
                 const std::string& path) {
  Volume output = Volume::create(path, region.size, VoxelType::float32, quantity ? 1 : 3);
  field.visit(region, [&](const CellState& state, const Window& samples) {
    samples.forEach([&](const Extent& sample) {
      Extent voxel{};
      for (int axis = 0; axis < 3; ++axis) voxel[axis] = region.from[axis] + sample[axis] * region.step[axis];
      float* values =
          output.writable<float>() + output.channels() * offsetOf(region.size, sample[0], sample[1], sample[2]);
      if (quantity) {
        *values = static_cast<float>(field.value(*quantity, state, voxel));
      } else {
        for (const double component : field.displacement(state, voxel)) *values++ = static_cast<float>(component);
      }
    });
  });
}

}  // namespace tomomech
