#include "solvers/homogenise.h"

#include <chrono>

#include "grid/volume.h"
#include "solvers/conjugate_gradient.h"

namespace tomomech {
namespace {

template <class Real, int Components>
Volume save(const std::string& path, const Slab& slab, const NodalField<Real, Components>& field, double scale) {
  Volume volume = Volume::create(path, slab.size(), VoxelType::float32, Components);
#pragma omp parallel for collapse(2)
  for (Index z = 0; z < slab.planes(); ++z) {
    for (Index y = 0; y < slab.size()[1]; ++y) {
      float* saved = volume.writable<float>() + Components * offsetOf(slab.size(), 0, y, slab.firstPlane() + z);
      for (int component = 0; component < Components; ++component) {
        const Real* row = field.row(z, component, y);
        for (Index x = 0; x < slab.size()[0]; ++x)
          saved[Components * x + component] = static_cast<float>(scale * row[x]);
      }
    }
  }
  return volume;
}

template <class Real, int Components>
double dot(const Slab& slab, const Volume& volume, const NodalField<Real, Components>& field) {
  double sum = 0;
#pragma omp parallel for collapse(2) reduction(+ : sum)
  for (Index z = 0; z < slab.planes(); ++z) {
    for (Index y = 0; y < slab.size()[1]; ++y) {
      const float* saved = volume.values<float>() + Components * offsetOf(slab.size(), 0, y, slab.firstPlane() + z);
      for (int component = 0; component < Components; ++component) {
        const Real* row = field.row(z, component, y);
        double rowSum = 0;
#pragma omp simd reduction(+ : rowSum)
        for (Index x = 0; x < slab.size()[0]; ++x)
          rowSum += static_cast<double>(saved[Components * x + component]) * row[x];
        sum += rowSum;
      }
    }
  }
  return slab.sum(sum);
}

template <class Real, int Components>
Homogenisation solveLoads(const CellModel& model, const HomogenisationSettings& settings,
                          const std::function<void(std::size_t, const SolveState&)>& observe) {
  // The solve runs in units of the shortest cell edge and of the mean shear modulus.
  const Lame reference = isotropicPart(Components, model.mean);
  const double edge = *std::min_element(model.spacing.begin(), model.spacing.end());
  const Spacing spacing = {model.spacing[0] / edge, model.spacing[1] / edge, model.spacing[2] / edge};

  const Slab slab(model.size);
  const CellLaws<Real, Components> laws(model, slab, reference.mu);
  StiffnessOperator<Real, Components> stiffness(slab, laws, spacing, settings.hourglass);
  const GreenFilter<Real, Components> filter(model.size, spacing, settings.hourglass, reference);
  ConjugateGradient<Real, Components> solver(slab, stiffness, filter);

  Homogenisation result;
  std::vector<Volume> fluctuations;
  for (std::size_t position = 0; position < settings.loads.size(); ++position) {
    const UnitLoad& load = settings.loads[position];
    Voigt strain{};
    strain[load.strain] = 1;
    const auto start = std::chrono::steady_clock::now();
    const SolveState state =
        solver.solve(strain, settings.stopping, [&](const SolveState& now) { observe(position, now); });
    result.loads.push_back({state, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()});
    if (state.status != SolveStatus::converged) break;

    fluctuations.push_back(save(load.path, slab, solver.solution(), edge));
    const ForceSums sums = solver.evaluate(strain);
    // Mean stress plus the work of the imbalance on the other solution is the mutual energy of the two loads.
    // Its error is the product of the errors of both solutions, where the mean stress alone has their first power.
    for (std::size_t other = 0; other <= position; ++other) {
      const int row = settings.loads[other].strain;
      const double energy = sums.stress[row] + dot(slab, fluctuations[other], solver.imbalance()) / edge;
      result.moduli[row][load.strain] = result.moduli[load.strain][row] =
          energy / static_cast<double>(pointCount(model.size)) * reference.mu;
    }
  }
  return result;
}

}  // namespace

Homogenisation homogenise(const CellModel& model, const HomogenisationSettings& settings,
                          const std::function<void(std::size_t, const SolveState&)>& observe) {
  if (settings.loads.empty() || isotropicPart(settings.components, model.mean).mu == 0) return {};
  if (settings.components == 1) {
    return (settings.doublePrecision ? solveLoads<double, 1> : solveLoads<float, 1>)(model, settings, observe);
  }
  return (settings.doublePrecision ? solveLoads<double, 3> : solveLoads<float, 3>)(model, settings, observe);
}

}  // namespace tomomech
