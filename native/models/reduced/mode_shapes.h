#pragma once
#include "core/extent.h"
#include "models/reduced/tfa_solid.h"

namespace tomomech {

/// Tensors side by side.
using Tensors = Eigen::Matrix<double, 6, Eigen::Dynamic>;

/// The fields that the modes of a subset are combined from. The first are constant, along each direction of its solid.
struct ModeShapes {
  enum class Kind {
    constant,
    linear,   ///< Also those times each coordinate (Sepe, Marfia and Sacco 2013).
    learned,  ///< Also the `strains`, which are compatible and so let the solid flow around what is stiff.
  };
  Kind kind;
  /// For each cell, `fields` strains one after another.
  const float* strains = nullptr;
  Index fields = 0;

  [[nodiscard]] Index count(const TfaSolid& solid) const {
    if (solid.directions() == 0) return 0;
    return kind == Kind::linear ? Index{4} * solid.directions() : solid.directions() + fields;
  }

  void evaluate(const TfaSolid& solid, const Extent& cell, Index offset, Tensors& values) const {
    const Index directions = solid.directions();
    values.resize(6, count(solid));
    if (directions == 0) return;
    values.leftCols(directions) = solid.basis().leftCols(directions);
    for (int axis = 0; axis < 3 && kind == Kind::linear; ++axis)
      values.middleCols((axis + 1) * directions, directions) =
          static_cast<double>(cell[axis]) * values.leftCols(directions);
    std::copy_n(strains + 6 * fields * offset, 6 * fields, values.data() + 6 * directions);
  }
};

}  // namespace tomomech
