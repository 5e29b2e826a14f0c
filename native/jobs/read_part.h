#pragma once
// Reads the fixtures and loads of a part.
#include "jobs/jobs.h"
#include "physics/part/solve_part.h"
#include "solvers/nonlinear/mounting.h"

namespace tomomech {

BitVolume readNodes(const protocol::NodeSet& nodes, const Extent& size);
SurfaceLoad readSurfaceLoad(const protocol::PartLoad& load, const PartSurface& part);
/// The volume must outlive the conditions.
PartConditions readConditions(const protocol::PartCase& given, const Volume& materials, const Spacing& spacing);

/// A part's conditions on its cells, and the way from the protocol's multiples to a solver's amplitudes.
class LoadedPart {
 public:
  /// As `Mounting::toAmplitudes`.
  using Scale = std::function<MeanState(const MeanState&, bool back)>;

  LoadedPart(const protocol::PartOnCells& part, const Extent& cells);

  [[nodiscard]] const NodalConditions& conditions() const { return conditions_; }
  void setScale(Scale scale, const Mounting::Works& works);
  void setScale(const Mounting& mounting) {
    setScale(std::bind_front(&Mounting::toAmplitudes, &mounting), mounting.works());
  }

  [[nodiscard]] std::vector<PathSegment> toAmplitudes(std::vector<PathSegment> path) const;
  [[nodiscard]] MeanState toMultiples(const MeanState& state) const { return scale_(state, true); }
  [[nodiscard]] const protocol::PartWorks& works() const { return works_; }

 private:
  NodalConditions conditions_;
  double volume_ = 0;
  Scale scale_;
  protocol::PartWorks works_{};
};

}  // namespace tomomech
