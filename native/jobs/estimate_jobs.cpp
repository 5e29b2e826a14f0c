#include "models/bounds/contrast_series.h"
#include "models/bounds/correlations.h"
#include "models/bounds/fourier_bounds.h"
#include "jobs/plain_cells.h"
#include "jobs/read_scheme.h"

namespace tomomech {
namespace {

/// The phases of a job's `geometry`: some materials of an image, or the shapes of a regular array.
class Geometry {
 public:
  explicit Geometry(const Json& json)
      : transform_(json.contains("array") ? json.at("cells").get<Extent>()
                                          : json.at("grid").at("cells").get<Extent>()) {
    if (json.contains("array")) {
      const Json& array = json.at("array");
      phases.emplace_back(transform_,
                          RegularArray{array.at("shape") == "cube", array.at("width"), array.at("centres")});
      for (int axis = 0; axis < 3; ++axis) spacing[axis] = 1 / static_cast<double>(transform_.size()[axis]);
      return;
    }
    const PlainCells cells = readPlainCells(json.at("grid"));
    spacing = cells.spacing;
    for (const int material : json.at("phases")) phases.emplace_back(transform_, cells, material);
  }

  [[nodiscard]] Spacing lengths() const {
    Spacing lengths = spacing;
    for (int axis = 0; axis < 3; ++axis) lengths[axis] *= static_cast<double>(transform_.size()[axis]);
    return lengths;
  }

  std::vector<Indicator> phases;
  Spacing spacing{};

 private:
  WaveTransform transform_;
};

}  // namespace

Json correlationsJob(const Json& job) {
  const Geometry geometry(job.at("geometry"));
  Json result = Json::array();
  for (const Indicator& phase : geometry.phases) {
    const Correlations found = correlate(phase, geometry.spacing);
    result.push_back({{"fraction", found.fraction},
                      {"twoPoint", found.twoPoint},
                      {"threePoint", found.threePoint},
                      {"alongAxes", found.alongAxes}});
  }
  return result;
}

Json fourierBoundsJob(const Json& job) {
  const Geometry geometry(job.at("geometry"));
  const StoppingRule rule{std::nullopt, job.at("accuracy"), 1e-6, job.at("maxIterations")};
  Json result = Json::array();
  for (const Json& problem : job.at("problems")) {
    const SeriesProblem series{problem.at("components"), problem.at("moduli"), problem.at("dual")};
    result.push_back(fourierBound(geometry.phases, geometry.lengths(), problem.at("order"), series, rule));
    emitFraction(static_cast<double>(result.size()) / static_cast<double>(job.at("problems").size()));
  }
  return result;
}

Json contrastSeriesJob(const Json& job) {
  const SeriesSettings settings{readChoice<SeriesKind>(job.at("series"), {"brown", "basic", "eyre-milton"}),
                                job.at("components"),
                                readStrainScheme(job),
                                {job.at("matrix").at("lambda"), job.at("matrix").at("shear")},
                                job.at("phase"),
                                job.at("order")};
  Progress progress(Index{settings.order} * strainCount(settings.components), emitFraction);
  return contrastSeries(readPlainCells(job.at("grid")), settings, progress);
}

}  // namespace tomomech
