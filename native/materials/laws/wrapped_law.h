#pragma once
#include <memory>
#include <utility>

#include "materials/laws/law.h"

namespace tomomech {

/// A law that hands another strain to an inner law, and has no history of its own.
template <int Size, int InnerSize>
class WrappedLaw : public Law<Size> {
 public:
  explicit WrappedLaw(std::unique_ptr<Law<InnerSize>> inner) : inner_(std::move(inner)) {}

  [[nodiscard]] int stateSize() const final { return inner_->stateSize(); }
  [[nodiscard]] double accumulatedStrain(const double* state) const final { return inner_->accumulatedStrain(state); }
  [[nodiscard]] Lame elasticPart() const final { return inner_->elasticPart(); }

 protected:
  [[nodiscard]] const Law<InnerSize>& inner() const { return *inner_; }

 private:
  std::unique_ptr<Law<InnerSize>> inner_;
};

}  // namespace tomomech
