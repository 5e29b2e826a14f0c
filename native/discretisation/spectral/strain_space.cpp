#include "discretisation/spectral/strain_space.h"

#include <numeric>

#include "core/dense.h"

namespace tomomech {
namespace {

/// The rows of the entries lie `starts` into both fields.
template <int Entries>
void mapRow(const LocalMap& matrices, std::span<const std::uint32_t> laws, const std::array<Index, 6>& starts,
            const double* from, double* to) {
  for (const std::uint32_t law : laws) {
    const Moduli& matrix = matrices[law];
    std::array<double, Entries> result{};
    for (int column = 0; column < Entries; ++column) {
      for (int row = 0; row < Entries; ++row) result[row] += matrix[row][column] * from[starts[column]];
    }
    for (int row = 0; row < Entries; ++row) to[starts[row]] = result[row];
    ++from;
    ++to;
  }
}

}  // namespace

LocalMap invertShifted(const LocalMap& map, int entries, double shift) {
  LocalMap inverses(map.size());
  for (std::size_t law = 0; law < map.size(); ++law) {
    Eigen::Matrix<double, 6, 6> matrix;
    for (int item = 0; item < 36; ++item) matrix(item / 6, item % 6) = map[law][item / 6][item % 6];
    for (int entry = 0; entry < 6; ++entry) matrix(entry, entry) += entry < entries ? shift : 1;
    const Eigen::Matrix<double, 6, 6> inverse = inverseOf(matrix);
    for (int item = 0; item < 36; ++item) inverses[law][item / 6][item % 6] = inverse(item / 6, item % 6);
  }
  return inverses;
}

StrainSpace::StrainSpace(const CellModel& model, int components, const StrainScheme& scheme, const Lame& reference)
    : model_(model),
      components_(components),
      reference_(reference),
      shear_(components == 3 ? 2 * reference.mu : reference.mu),
      transform_(model.cells),
      projector_(transform_, model.spacing, components, scheme, reference),
      law_(model.moduli.size()) {
  for (std::size_t law = 0; law < law_.size(); ++law) {
    for (int column = 0; column < 6; ++column) {
      Voigt stress{};
      for (int row = 0; row < 6; ++row)
        stress[row] = model.moduli[law][row][column] / (mandelShare(row) * mandelShare(column));
      const Voigt strain = referenceStrain(stress);
      for (int row = 0; row < 6; ++row) law_[law][row][column] = strain[row];
    }
  }
}

void StrainSpace::load(int strain, unsigned stressFree) {
  isThermal_ = strain == kThermalLoad;
  loadedStrain_ = {};
  if (!isThermal_) loadedStrain_[strain] = mandelShare(strain);
  freeMeans_ = isThermal_ ? 0 : stressFree & ~(1U << strain);
}

Voigt StrainSpace::referenceStress(const Voigt& strain) const {
  const double swelling = reference_.lambda * (strain[0] + strain[1] + strain[2]);
  Voigt stress{};
  for (int entry = 0; entry < 6; ++entry) stress[entry] = shear_ * strain[entry] + (entry < 3 ? swelling : 0);
  return stress;
}

Voigt StrainSpace::referenceStrain(const Voigt& stress) const {
  const double swelling = reference_.lambda / (3 * reference_.lambda + shear_) * (stress[0] + stress[1] + stress[2]);
  Voigt strain{};
  for (int entry = 0; entry < 6; ++entry) strain[entry] = (stress[entry] - (entry < 3 ? swelling : 0)) / shear_;
  return strain;
}

void StrainSpace::map(const LocalMap& matrices, Constants from, Variables to) const {
  forEachRow([&](Index y, Index z) {
    const auto laws = std::span(model_.laws).subspan(offsetOf(model_.cells, 0, y, z), model_.cells[0]);
    for (int first = 0; first < channels(); first += entries()) {
      std::array<Index, 6> starts{};
      for (int entry = 0; entry < entries(); ++entry) starts[entry] = transform_.rowStart(first + entry, y, z);
      (components_ == 3 ? mapRow<6> : mapRow<3>)(matrices, laws, starts, from.data(), to.data());
    }
  });
}

void StrainSpace::addLoad(double factor, Variables strain) const {
  forEachRow([&](Index y, Index z) {
    for (int entry = 0; entry < entries(); ++entry) {
      for (double& value : strain.subspan(transform_.rowStart(entry, y, z), model_.cells[0]))
        value += factor * loadedStrain_[entry];
    }
  });
}

void StrainSpace::addThermal(Variables stress) const {
  if (!isThermal_) return;
  forEachRow([&](Index y, Index z) {
    for (Index x = 0; x < model_.cells[0]; ++x) {
      Voigt thermal = model_.thermalStress[model_.laws[offsetOf(model_.cells, x, y, z)]];
      for (int entry = 0; entry < 6; ++entry) thermal[entry] /= mandelShare(entry);
      thermal = referenceStrain(thermal);
      for (int entry = 0; entry < 6; ++entry) stress[transform_.rowStart(entry, y, z) + x] += thermal[entry];
    }
  });
}

void StrainSpace::project(Variables field) const {
  transform_.filter(field.data(), channels(), channels(), [this](const Extent& wave, Amplitude* strains) {
    projector_.project(wave, strains, freeMeans_);
    return 0.0;
  });
}

double StrainSpace::dot(Constants left, Constants right) const {
  const Extent& cells = model_.cells;
  std::vector<double> sums(cells[1] * cells[2]);
  const Index apart = transform_.rowStart(1, 0, 0);
  forEachRow([&](Index y, Index z) {
    double sum = 0;
    for (int first = 0; first < channels(); first += 3) {
      const double* const one = &left[transform_.rowStart(first, y, z)];
      const double* const other = &right[transform_.rowStart(first, y, z)];
      const double lambda = first % entries() == 0 ? reference_.lambda : 0;
#pragma omp simd reduction(+ : sum)
      for (Index x = 0; x < cells[0]; ++x) {
        const Index second = x + apart;
        const Index third = second + apart;
        sum += shear_ * (one[x] * other[x] + one[second] * other[second] + one[third] * other[third]) +
               lambda * (one[x] + one[second] + one[third]) * (other[x] + other[second] + other[third]);
      }
    }
    sums[z * cells[1] + y] = sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(pointCount(cells));
}

Voigt StrainSpace::mean(Constants field) const {
  const Extent& cells = model_.cells;
  Voigt mean{};
  for (int entry = 0; entry < entries(); ++entry) {
    for (Index z = 0; z < cells[2]; ++z) {
      const Constants plane = field.subspan(transform_.rowStart(entry, 0, z), cells[1] * transform_.stride());
      mean[entry] += std::reduce(plane.begin(), plane.end()) / static_cast<double>(pointCount(cells));
    }
  }
  return mean;
}

}  // namespace tomomech
