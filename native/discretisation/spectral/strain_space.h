#pragma once
#include "core/values.h"
#include "discretisation/spectral/projector.h"
#include "materials/boxels/cell_model.h"

namespace tomomech {

/// For each of a model's laws, a matrix that takes one Mandel strain to another.
using LocalMap = std::vector<Moduli>;

/// The inverse of each matrix plus `shift` times the identity. Where there is none, it is not finite.
LocalMap invertShifted(const LocalMap& map, int entries, double shift);

/// Strain fields on a periodic grid, and the operators that all their solvers are made of. A stress is stored as the
/// strain that would cause it in the reference, so that one product and one projector serve both.
class StrainSpace {
 public:
  /// The model must outlive this.
  StrainSpace(const CellModel& model, int components, const StrainScheme& scheme, const Lame& reference);
  StrainSpace(const StrainSpace&) = delete;
  StrainSpace& operator=(const StrainSpace&) = delete;
  ~StrainSpace() = default;

  [[nodiscard]] const CellModel& model() const { return model_; }
  [[nodiscard]] const WaveTransform& transform() const { return transform_; }
  [[nodiscard]] const Projector& projector() const { return projector_; }
  [[nodiscard]] const Lame& reference() const { return reference_; }
  [[nodiscard]] int components() const { return components_; }
  [[nodiscard]] int entries() const { return strainCount(components_); }
  /// Values in a cell: the entries of each mode.
  [[nodiscard]] int channels() const { return entries() * projector_.modes(); }
  [[nodiscard]] Index length() const { return transform_.length(channels()); }

  /// Chooses the Voigt entry that is one, or kThermalLoad, and as bits the other entries whose mean stress is zero.
  void load(int strain, unsigned stressFree = 0);
  /// The prescribed part of the mean strain.
  [[nodiscard]] const Voigt& loadedStrain() const { return loadedStrain_; }
  [[nodiscard]] unsigned freeMeans() const { return freeMeans_; }

  /// Takes each cell's strain to its stress.
  [[nodiscard]] const LocalMap& law() const { return law_; }
  /// The two fields may be one.
  void map(const LocalMap& matrices, Constants from, Variables to) const;
  /// Adds a multiple of the prescribed strain.
  void addLoad(double factor, Variables strain) const;
  /// Adds the stress that the load causes without any strain: that of a temperature change.
  void addThermal(Variables stress) const;
  /// Leaves the compatible part, whose mean is zero where it is prescribed. Of a stress, that is the unbalanced part.
  void project(Variables field) const;

  /// The mean work of the reference's stress under one strain on the other.
  [[nodiscard]] double dot(Constants left, Constants right) const;
  /// The Mandel vector of the first mode's mean.
  [[nodiscard]] Voigt mean(Constants field) const;
  /// The reference's stress under a Mandel strain.
  [[nodiscard]] Voigt referenceStress(const Voigt& strain) const;
  [[nodiscard]] Voigt referenceStrain(const Voigt& stress) const;

  /// Takes an engineering strain, or the inverse of a stress, to its Mandel entry.
  static constexpr double mandelShare(int entry) { return entry < 3 ? 1 : 0.70710678118654752; }

  /// Calls `visit(y, z)` for each row of cells, from many threads.
  template <class Visit>
  void forEachRow(const Visit& visit) const {
    const Extent& cells = model_.cells;
#pragma omp parallel for if (length() > kLeastParallelLength)
    for (Index row = 0; row < cells[1] * cells[2]; ++row) visit(row % cells[1], row / cells[1]);
  }

 private:
  const CellModel& model_;
  int components_;
  Lame reference_;
  double shear_;  ///< The reference's stiffness against a change of shape.
  WaveTransform transform_;
  Projector projector_;
  LocalMap law_;
  Voigt loadedStrain_{};
  bool isThermal_ = false;
  unsigned freeMeans_ = 0;
};

}  // namespace tomomech
