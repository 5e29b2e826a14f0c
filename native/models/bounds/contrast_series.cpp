#include "models/bounds/contrast_series.h"

#include "discretisation/spectral/strain_space.h"

namespace tomomech {

std::vector<Moduli> contrastSeries(const PlainCells& cells, const SeriesSettings& settings, Progress& progress) {
  CellModel model;
  model.size = model.cells = cells.size;
  model.spacing = cells.spacing;
  for (const int material : cells.materials) model.laws.push_back(material == settings.phase ? 1 : 0);
  LocalMap signs(2);
  for (int entry = 0; entry < 6; ++entry) {
    signs[0][entry][entry] = settings.kind == SeriesKind::brown ? 0 : -1;
    signs[1][entry][entry] = 1;
  }
  StrainSpace space(model, settings.components, settings.scheme, settings.matrix);
  const bool reflected = settings.kind == SeriesKind::eyreMilton;
  Values term(space.length());
  Values polarisation(space.length());
  std::vector<Moduli> coefficients(settings.order + 1);
  for (int load = 0; load < space.entries(); ++load) {
    const auto record = [&](int order, double factor, Constants field) {
      const Voigt stress = space.referenceStress(space.mean(field));
      for (int entry = 0; entry < 6; ++entry)
        coefficients[order][entry][load] = factor * StrainSpace::mandelShare(entry) * stress[entry];
    };
    space.load(load);
    std::ranges::fill(term, 0);
    space.addLoad(1, term);
    record(0, 1, term);
    for (int order = 1; order <= settings.order; ++order) {
      space.map(signs, term, polarisation);
      record(order, reflected ? 2 : 1, polarisation);
      combine(0, term, -1, polarisation);
      space.project(term);
      if (reflected) combine(2, term, 1, polarisation);
      progress.advance();
    }
  }
  return coefficients;
}

}  // namespace tomomech
