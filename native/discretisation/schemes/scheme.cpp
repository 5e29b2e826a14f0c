#include <stdexcept>

#include "discretisation/green/spectral_green.h"
#include "discretisation/schemes/element_scheme.h"
#include "discretisation/schemes/staggered_scheme.h"

namespace tomomech {
namespace {

/// Its forces are whole stresses, whose unbalanced part is small. That takes double precision.
class SpectralScheme final : public Scheme<double> {
 public:
  explicit SpectralScheme(const SchemeSettings& settings)
      : length_(settings.cells[0]),
        finite_(settings.finite),
        green_(settings.cells, settings.spacing, finite_ ? 9 : 6) {}

  [[nodiscard]] Index planes() const override { return green_.planes(); }

  void gather(const Field& values, Index y, Index z, PointRows<double>& rows) const override {
    for (int entry = 0; entry < 9; ++entry) {
      const double* const from = green_.row(values, componentOf(entry), y, z);
      std::transform(from, from + length_, rows.line(0, entry), [&](double value) { return weightOf(entry) * value; });
    }
  }

  void scatter(PointRows<double>& rows, Index y, Index z, Field& forces) const override {
    for (int entry = 0; entry < 9; ++entry) {
      double* const to = green_.row(forces, componentOf(entry), y, z);
      std::transform(to, to + length_, rows.line(0, entry), to,
                     [&](double sum, double stress) { return sum + weightOf(entry) * stress; });
    }
  }

  double precondition(const Field& forces, const Reference& reference, Field& values) override {
    std::copy(forces.plane(0), forces.plane(planes()), values.plane(0));
    return green_.apply(values, reference.elastic);
  }

  void cornerDisplacements(const Field& values, Field& nodes) override {
    std::copy(values.plane(0), values.plane(planes()), nodes.plane(0));
    green_.integrate(nodes);
  }

 private:
  [[nodiscard]] int componentOf(int entry) const { return finite_ ? entry : strainIndex(3, entry / 3, entry % 3); }
  [[nodiscard]] double weightOf(int entry) const { return finite_ || entry % 4 == 0 ? 1 : std::numbers::sqrt2 / 2; }

  Index length_;
  bool finite_;
  SpectralGreen green_;
};

}  // namespace

template <class Real>
std::unique_ptr<Scheme<Real>> makeScheme(const SchemeSettings& settings) {
  if (settings.kind != SchemeKind::staggered && settings.kind != SchemeKind::spectral) {
    return std::make_unique<ElementScheme<Real>>(settings);
  }
  ranks::requireAlone("this scheme");
  if (!settings.boundary.isPeriodic()) throw std::invalid_argument("this scheme needs a periodic grid");
  if (settings.kind == SchemeKind::staggered) return std::make_unique<StaggeredScheme<Real>>(settings);
  if constexpr (std::is_same_v<Real, double>) {
    return std::make_unique<SpectralScheme>(settings);
  } else {
    throw std::invalid_argument("the spectral scheme needs double precision");
  }
}

template std::unique_ptr<Scheme<float>> makeScheme(const SchemeSettings& settings);
template std::unique_ptr<Scheme<double>> makeScheme(const SchemeSettings& settings);

}  // namespace tomomech
