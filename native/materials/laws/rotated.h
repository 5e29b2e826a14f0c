#pragma once
#include "materials/laws/tensors.h"
#include "materials/laws/wrapped_law.h"

namespace tomomech {

/// Any law in axes of its own. Its history stays in those axes.
template <int Size>
class Rotated final : public WrappedLaw<Size, Size> {
 public:
  /// The columns of `rotation` are the material's axes in the frame of the scan.
  Rotated(std::unique_ptr<Law<Size>> inner, const Matrix<3>& rotation) : WrappedLaw<Size, Size>(std::move(inner)) {
    for (int entry = 0; entry < Size; ++entry) {
      const Vector<Size> unit = Vector<Size>::Unit(entry);
      if constexpr (Size == 6) {
        outward_.col(entry) = toMandel(rotation * fromMandel(unit) * rotation.transpose());
      } else {
        outward_.col(entry) = toRows(rotation * fromRows(unit) * rotation.transpose());
      }
    }
  }

  [[nodiscard]] bool respond(const Vector<Size>& strain, const Increment& increment, const double* committed,
                             double* trial, Vector<Size>& stress, Matrix<Size>* tangent) const noexcept override {
    Vector<Size> own;
    if (!this->inner().respond(outward_.transpose().lazyProduct(strain), increment, committed, trial, own, tangent))
      return false;
    stress = outward_.lazyProduct(own);
    if (tangent == nullptr) return true;
    const Matrix<Size> half = outward_.lazyProduct(*tangent);
    *tangent = half.lazyProduct(outward_.transpose());
    return true;
  }

 private:
  Matrix<Size> outward_;
};

}  // namespace tomomech
