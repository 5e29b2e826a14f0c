#pragma once
#include <memory>

#include "core/boundary.h"
#include "core/simd.h"
#include "core/voigt.h"
#include "discretisation/elements/scheme_settings.h"
#include "parallel/slab.h"

namespace tomomech {

/// For one row of cells, the displacement gradient at each material point, row by row, and the amplitudes of the
/// hourglass modes; or the stresses and forces that work on them. Each is a line of whole packs along x.
template <class Real>
class PointRows {
 public:
  static constexpr int kHourglassModes = 12;

  PointRows(Index cells, int points)
      : points_(points),
        length_(divideUp(cells + 1, kLanes<Real>) * kLanes<Real>),
        values_((9 * points + kHourglassModes) * length_) {}

  [[nodiscard]] Index length() const { return length_; }
  [[nodiscard]] Real* line(Index point, Index entry) { return values_.data() + (9 * point + entry) * length_; }
  [[nodiscard]] Real* hourglass(Index mode) { return line(points_, mode); }

 private:
  Index points_, length_;
  Buffer<Real> values_;
};

/// How gradients follow from the unknowns, and the inverse of the uniform material's operator.
template <class Real>
class Scheme {
 public:
  /// The spectral scheme's unknowns are the gradients themselves, stacked along z in threes.
  using Field = NodalField<Real, 3>;

  Scheme() = default;
  Scheme(const Scheme&) = delete;
  Scheme& operator=(const Scheme&) = delete;
  virtual ~Scheme() = default;

  /// Of a field of unknowns, in this rank's slab. Only elements can be shared, and then reach into a halo plane.
  [[nodiscard]] virtual Index planes() const = 0;

  /// The rows of `values` must be closed. Past the last cell the lines hold arbitrary finite values.
  virtual void gather(const Field& values, Index y, Index z, PointRows<Real>& rows) const = 0;
  /// Adds the transpose of `gather`, at most one row and plane away. Past the last cell the lines must be zero.
  virtual void scatter(PointRows<Real>& rows, Index y, Index z, Field& forces) const = 0;

  /// Overwrites `values` with what the forces do to the reference, and returns the product of the two.
  virtual double precondition(const Field& forces, const Reference& reference, Field& values) = 0;

  /// Overwrites the first planes of `nodes` with the displacements of the cells' corners.
  virtual void cornerDisplacements(const Field& values, Field& nodes) = 0;
};

template <class Real>
std::unique_ptr<Scheme<Real>> makeScheme(const SchemeSettings& settings);

}  // namespace tomomech
