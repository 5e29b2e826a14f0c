#pragma once
#include "core/window.h"
#include "materials/boxels/cell_model.h"
#include "materials/laws/linear.h"
#include "models/bounds/polyhedron.h"

namespace tomomech {

/// The exact Fourier coefficients of some fields of moduli, for the waves that series up to an order meet. Its memory
/// does not grow with the number of grains.
class ModuliSpectrum {
 public:
  /// Each field has a matrix for each material. Nothing varies along the axes that are flat.
  ModuliSpectrum(std::vector<std::vector<Moduli>> fields, const std::array<bool, 3>& flat, Index order);

  void addPolyhedron(const Polyhedron& shape, std::size_t material);
  /// Each voxel is a box of the material that it names.
  void addImage(const Volume& materials);

  /// One field on the grid of `seriesGrid`, with the waves that series of this order meet.
  [[nodiscard]] CellModel smoothed(std::size_t field, const Spacing& lengths, Index order) const;

 private:
  static constexpr int kEntries = triangleLength(3);

  /// Of a wave's first entry. Its periods along x are not negative.
  [[nodiscard]] Index startOf(const Extent& turns) const;

  std::vector<std::vector<Moduli>> fields_;
  Window waves_{};
  Index entries_;
  std::vector<Amplitude> coefficients_;
};

}  // namespace tomomech
