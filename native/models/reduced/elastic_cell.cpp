#include "models/reduced/elastic_cell.h"

#include "core/errors.h"
#include "solvers/nonlinear/tangent_measures.h"

namespace tomomech {

ElasticCell::ElasticCell(const CellPhases& phases, const Materials& materials, const SchemeSettings& scheme,
                         double tolerance)
    : phases_(phases),
      tolerance_(tolerance),
      equilibrium_(phases, materials, scheme, true),
      solution_(equilibrium_.makeUnknowns()),
      forces_(equilibrium_.makeUnknowns()),
      direction_(equilibrium_.makeUnknowns()),
      work_(equilibrium_.makeUnknowns()),
      rows_(scheme.cells[0], 1) {
  for (Index row = 0; row < size()[1] * size()[2]; ++row)
    materials_.insert(materials_.end(), phases.row(row).begin(), phases.row(row).end());
  const PointSums mean = equilibrium_.evaluate(solution_, {}, true, scheme.kind == SchemeKind::hourglass, forces_);
  reference_ = {{std::max(mean.bulk, mean.shear) - 2 * mean.shear / 3, mean.shear}, mean.hourglass};
}

void ElasticCell::solve(const Vector<6>& meanStrain, const Eigenstress& eigenstress, const Visitor& visit) {
  ++solves_;
  solution_.clear();
  solution_.mean = meanStrain;
  equilibrium_.applyTangent(solution_, forces_);
  const double energy = 2 * reference_.elastic.mu * meanStrain.squaredNorm() * equilibrium_.cellCount();
  balance(energy + addEigenforces(eigenstress));
  visitStrains(meanStrain, visit);
}

/// Returns the size of the eigenstress, as an energy.
double ElasticCell::addEigenforces(const Eigenstress& eigenstress) {
  double squares = 0;
  for (Index row = 0; row < size()[1] * size()[2]; ++row) {
    std::fill(rows_.line(0, 0), rows_.hourglass(PointRows<float>::kHourglassModes), 0.0F);
    const auto [z, y] = std::div(row, size()[1]);
    for (Index x = 0; x < size()[0]; ++x) {
      if (materials_[row * size()[0] + x] == kEmpty) continue;
      const Vector<6> stress = eigenstress({x, y, z}, row * size()[0] + x);
      squares += stress.squaredNorm();
      for (int entry = 0; entry < 9; ++entry)
        rows_.line(0, entry)[x] = static_cast<float>(rowEntry<6, double>(stress.data(), entry));
    }
    equilibrium_.scheme().scatter(rows_, y, z, forces_.field);
  }
  return squares / (2 * reference_.elastic.mu);
}

double ElasticCell::apply(Unknowns<float>& direction, Unknowns<float>& forces) {
  return equilibrium_.applyTangent(direction, forces) * equilibrium_.cellCount();
}

double ElasticCell::precondition(const Unknowns<float>& forces, Unknowns<float>& correction) {
  // The mean strain is prescribed.
  correction.mean.setZero();
  return equilibrium_.scheme().precondition(forces.field, reference_, correction.field);
}

void ElasticCell::balance(double energy) {
  constexpr int kIterationLimit = 5000;
  const double enough = tolerance_ * tolerance_ * energy;
  int iteration = 0;
  const double product = conjugateGradient<Unknowns<float>>(
      *this, *this, {solution_, forces_, direction_, work_}, precondition(forces_, work_),
      {[&](double current) { return current > enough && ++iteration < kIterationLimit; }});
  if (product <= enough) return;
  throw InputError(
      "An elastic solve of the reduced model did not converge. Raise its tolerance, or give a phase that is far softer "
      "than the rest the material void.");
}

void ElasticCell::visitStrains(const Vector<6>& meanStrain, const Visitor& visit) {
  for (Index row = 0; row < size()[1] * size()[2]; ++row) {
    const auto [z, y] = std::div(row, size()[1]);
    equilibrium_.scheme().gather(solution_.field, y, z, rows_);
    for (Index x = 0; x < size()[0]; ++x) {
      if (materials_[row * size()[0] + x] == kEmpty) continue;
      std::array<double, 9> gradient{};
      for (int entry = 0; entry < 9; ++entry) gradient[entry] = rows_.line(0, entry)[x];
      visit({x, y, z}, row * size()[0] + x, meanStrain + Vector<6>(strainOf<6, double>(gradient).data()));
    }
  }
}

}  // namespace tomomech
