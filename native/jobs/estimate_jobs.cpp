#include "jobs/read_grid.h"
#include "models/bounds/contrast_series.h"
#include "models/bounds/correlations.h"
#include "models/bounds/fourier_bounds.h"
#include "models/bounds/moduli_spectrum.h"

namespace tomomech {
namespace {

Extent cellsOf(const protocol::Geometry& geometry) {
  return std::visit(Overloaded{[](const protocol::GeometryGrid& image) { return image.grid.cells; },
                               [](const protocol::GeometryArray& shapes) { return shapes.cells; }},
                    geometry.form);
}

/// The phases of a job's `geometry`: some materials of an image, or the shapes of a regular array.
class Geometry {
 public:
  explicit Geometry(const protocol::Geometry& geometry) : transform_(cellsOf(geometry)) {
    std::visit([this](const auto& form) { addPhases(form); }, geometry.form);
  }

  [[nodiscard]] Spacing lengths() const {
    Spacing lengths = spacing;
    for (int axis = 0; axis < 3; ++axis) lengths[axis] *= static_cast<double>(transform_.size()[axis]);
    return lengths;
  }

  std::vector<Indicator> phases;
  Spacing spacing{};

 private:
  void addPhases(const protocol::GeometryArray& shapes) {
    const auto& [shape, width, centres] = shapes.array;
    phases.emplace_back(transform_, RegularArray{shape == protocol::RegularArrayShape::cube, width, centres});
    for (int axis = 0; axis < 3; ++axis) spacing[axis] = 1 / static_cast<double>(transform_.size()[axis]);
  }

  void addPhases(const protocol::GeometryGrid& image) {
    const PlainCells cells = readPlainCells(image.grid);
    spacing = cells.spacing;
    for (const int material : image.phases) phases.emplace_back(transform_, cells, material);
  }

  WaveTransform transform_;
};

}  // namespace

CorrelationsJob::Result run(const CorrelationsJob& job) {
  const Geometry geometry(job.geometry);
  CorrelationsJob::Result result;
  for (const Indicator& phase : geometry.phases) {
    const Correlations found = correlate(phase, geometry.spacing);
    result.push_back({.fraction = found.fraction,
                      .twoPoint = found.twoPoint,
                      .threePoint = found.threePoint,
                      .alongAxes = found.alongAxes});
  }
  return result;
}

FourierBoundsJob::Result run(const FourierBoundsJob& job) {
  const Geometry geometry(job.geometry);
  const StoppingRule rule{std::nullopt, job.accuracy, 1e-6, job.maxIterations};
  Progress progress(std::ssize(job.problems), advanceOf(job));
  std::vector<Moduli> energies;
  for (const protocol::SeriesProblem& problem : job.problems) {
    const SeriesProblem series{problem.components, problem.moduli, problem.dual};
    energies.push_back(fourierBound(geometry.phases, geometry.lengths(), problem.order, series, rule));
    progress.advance();
  }
  return energies;
}

ContrastSeriesJob::Result run(const ContrastSeriesJob& job) {
  const SeriesSettings settings{
      job.series, job.components, readStrainScheme(job.strains, job.hourglass), {job.matrix.lambda, job.matrix.shear},
      job.phase,  job.order};
  Progress progress(Index{settings.order} * strainCount(settings.components), advanceOf(job));
  return contrastSeries(readPlainCells(job.grid), settings, progress);
}

GrainBoundsJob::Result run(const GrainBoundsJob& job) {
  const Spacing& lengths = job.geometry.lengths;
  std::vector<std::vector<Moduli>> fields;
  fields.reserve(job.problems.size());
  for (const auto& problem : job.problems) fields.push_back(problem.moduli);
  const Index most = std::ranges::max(job.orders);
  ModuliSpectrum spectrum(std::move(fields), job.geometry.flat, most);
  std::visit(
      Overloaded{[&](const protocol::GrainGeometryClasses& image) { spectrum.addImage(Volume::open(image.classes)); },
                 [&](const protocol::GrainGeometryPolyhedra& grains) {
                   for (std::size_t material = 0; material < grains.polyhedra.size(); ++material)
                     spectrum.addPolyhedron(Polyhedron(grains.polyhedra[material], lengths, 2 * most), material);
                 }},
      job.geometry.form);

  const StoppingRule rule{std::nullopt, job.accuracy, 1e-6, job.maxIterations};
  GrainBoundsJob::Result energies(job.problems.size());
  Progress progress(std::ssize(job.problems) * std::ssize(job.orders), advanceOf(job));
  for (const Index order : job.orders) {
    for (std::size_t field = 0; field < job.problems.size(); ++field) {
      const auto& problem = job.problems[field];
      energies[field].push_back(seriesEnergies(spectrum.smoothed(field, lengths, order), order,
                                               {problem.components, {}, problem.dual}, rule));
      progress.advance();
    }
  }
  return energies;
}

ShapeCoefficientsJob::Result run(const ShapeCoefficientsJob& job) {
  Index most = 0;
  for (const Extent& turns : job.turns)
    most = std::max({most, std::abs(turns[0]), std::abs(turns[1]), std::abs(turns[2])});
  ShapeCoefficientsJob::Result result;
  for (const auto& faces : job.polyhedra) {
    const Polyhedron shape(faces, job.lengths, most);
    auto& coefficients = result.emplace_back();
    for (const Extent& turns : job.turns)
      coefficients.push_back({shape.coefficient(turns).real(), shape.coefficient(turns).imag()});
  }
  return result;
}

}  // namespace tomomech
