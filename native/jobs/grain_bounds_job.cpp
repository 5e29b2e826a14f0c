#include "models/bounds/fourier_bounds.h"
#include "models/bounds/moduli_spectrum.h"
#include "core/progress.h"
#include "jobs/jobs.h"

namespace tomomech {

Json grainBoundsJob(const Json& job) {
  const Json& geometry = job.at("geometry");
  const Json& problems = job.at("problems");
  const std::vector<Index> orders = job.at("orders");
  const Spacing lengths = geometry.at("lengths");
  std::vector<std::vector<Moduli>> fields;
  for (const Json& problem : problems) fields.push_back(problem.at("moduli"));
  const Index most = std::ranges::max(orders);
  ModuliSpectrum spectrum(std::move(fields), geometry.at("flat"), most);
  if (geometry.contains("classes")) spectrum.addImage(Volume::open(geometry.at("classes")));
  std::size_t material = 0;
  for (const Json& faces : geometry.value("polyhedra", Json::array()))
    spectrum.addPolyhedron(Polyhedron(faces, lengths, 2 * most), material++);

  const StoppingRule rule{std::nullopt, job.at("accuracy"), 1e-6, job.at("maxIterations")};
  std::vector<std::vector<Moduli>> energies(problems.size());
  Progress progress(std::ssize(problems) * std::ssize(orders), emitFraction);
  for (const Index order : orders) {
    for (std::size_t field = 0; field < problems.size(); ++field) {
      const Json& problem = problems[field];
      energies[field].push_back(seriesEnergies(spectrum.smoothed(field, lengths, order), order,
                                               {problem.at("components"), {}, problem.at("dual")}, rule));
      progress.advance();
    }
  }
  return energies;
}

Json shapeCoefficientsJob(const Json& job) {
  const std::vector<Extent> waves = job.at("turns");
  Index most = 0;
  for (const Extent& turns : waves) most = std::max({most, std::abs(turns[0]), std::abs(turns[1]), std::abs(turns[2])});
  std::vector<std::vector<std::array<double, 2>>> result;
  for (const Json& faces : job.at("polyhedra")) {
    const Polyhedron shape(faces, job.at("lengths"), most);
    auto& coefficients = result.emplace_back();
    for (const Extent& turns : waves)
      coefficients.push_back({shape.coefficient(turns).real(), shape.coefficient(turns).imag()});
  }
  return result;
}

}  // namespace tomomech
