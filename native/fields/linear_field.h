#pragma once
#include <functional>
#include <vector>

#include "boxels/mixing.h"

namespace tomomech {

enum class FieldSource { stress, strain, displacement };
enum class FieldMeasure { component, magnitude, vonMises, largestPrincipal, smallestPrincipal };

/// A number at each voxel. Strains are tensor components; `vonMises` of a strain is the equivalent strain.
struct Quantity {
  FieldSource source;
  FieldMeasure measure;
  int component;
  std::vector<double> scales;  ///< A factor for each material.
};

/// One cell of a solved field, with strain and stress for each share of its mixture.
struct CellState {
  Extent cell;
  Mixture mixture;
  std::vector<Voigt> strains, stresses;
  std::array<Direction, 8> corners;  ///< The fluctuation; bit a of the index stands for axis a.
};

/// The samples of a region, along one axis, whose voxels have their centres in one cell.
struct SampleGroup {
  Index cell, first, end;
};

/// The field under any mean strain, superposed on demand from the stored unit solves.
class LinearField {
 public:
  struct Term {
    Volume fluctuation;
    double weight;
  };
  /// Gets each cell that holds samples, and those samples. Called from many threads.
  using Visitor = std::function<void(const CellState&, const Window&)>;

  LinearField(const Boxels& boxels, const LinearMaterials& materials, std::vector<Term> terms, const Voigt& meanStrain);

  [[nodiscard]] const Boxels& boxels() const { return boxels_; }
  [[nodiscard]] std::size_t materialCount() const { return materials_.moduli.size(); }

  void visit(const Region& region, const Visitor& visitor) const;

  /// Each voxel takes the value of its own phase in its cell. NaN in empty space.
  [[nodiscard]] double value(const Quantity& quantity, const CellState& state, const Extent& voxel) const;
  /// Relative to the centre of the volume. Defined in pores too, as a smooth continuation.
  [[nodiscard]] Direction displacement(const CellState& state, const Extent& voxel) const;

 private:
  /// The superposed nodes of the four edges of a row of cells.
  using EdgeRows = std::array<std::vector<double>, 4>;

  [[nodiscard]] std::vector<SampleGroup> group(const Region& region, int axis) const;
  void superpose(const Extent& first, Index cells, EdgeRows& rows) const;
  void recover(const EdgeRows& rows, Index position, CellState& state) const;

  const Boxels& boxels_;
  const LinearMaterials& materials_;
  std::vector<Term> terms_;
  Voigt meanStrain_;
  Spacing slopes_{};  ///< A quarter over each cell edge.
};

}  // namespace tomomech
