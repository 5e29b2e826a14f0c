#include "models/bounds/correlations.h"

#include "core/window.h"

namespace tomomech {
namespace {

/// The cells of a phase, each with the indicator's value and then the fifteen fields. Exact shapes ring, and so have
/// a value everywhere.
class Samples {
 public:
  Samples(const WaveTransform& transform, const double* indicator)
      : transform_(transform), places_(transform.size()[2]), rows_(transform.size()[2]) {
    const Extent& size = transform.size();
    forEachInParallel(size, [&](const Extent& cell, Index /*offset*/) {
      const Index place = cell[1] * transform.stride() + cell[0];
      if (std::abs(indicator[transform.rowStart(0, 0, cell[2]) + place]) > 1e-9)
        places_[cell[2]].push_back(static_cast<std::uint32_t>(place));
    });
    for (Index z = 0; z < size[2]; ++z) rows_[z].resize(places_[z].size());
    take(indicator, 1, 0);
  }

  void take(const double* field, int components, int first) {
#pragma omp parallel for schedule(dynamic)
    for (std::size_t z = 0; z < rows_.size(); ++z) {
      for (int component = 0; component < components; ++component) {
        const double* const plane = field + transform_.rowStart(component, 0, static_cast<Index>(z));
        for (std::size_t sample = 0; sample < rows_[z].size(); ++sample)
          rows_[z][sample][first + component] = static_cast<float>(plane[places_[z][sample]]);
      }
    }
  }

  void average(Correlations& found) const {
    std::vector<std::array<std::array<double, kColumns>, kColumns>> sums(rows_.size());
#pragma omp parallel for schedule(dynamic)
    for (std::size_t z = 0; z < rows_.size(); ++z) {
      for (const auto& row : rows_[z]) {
        for (int left = 0; left < kColumns; ++left) {
          const double weighted = static_cast<double>(row[0]) * (left == 0 ? 1 : row[left]);
          for (int right = 0; right < kColumns; ++right) sums[z][left][right] += weighted * row[right];
        }
      }
    }
    const double volume = found.fraction * static_cast<double>(pointCount(transform_.size()));
    for (const auto& plane : sums) {
      for (int left = 0; left < kQuartics; ++left) {
        found.twoPoint[left] += plane[0][1 + left] / volume;
        for (int right = 0; right < kQuartics; ++right)
          found.threePoint[left][right] += plane[1 + left][1 + right] / volume;
      }
    }
  }

 private:
  static constexpr int kColumns = 1 + kQuartics;

  const WaveTransform& transform_;
  std::vector<std::vector<std::uint32_t>> places_;
  std::vector<std::vector<std::array<float, kColumns>>> rows_;
};

}  // namespace

Correlations correlate(const Indicator& phase, const Spacing& spacing) {
  constexpr int kAtOnce = 3;
  const WaveTransform& transform = phase.transform();
  Correlations found;
  found.fraction = phase.sampled({}).real();
  Buffer<double> field(transform.length(kAtOnce));
  transform.filter(field.data(), 0, 2, [&](const Extent& wave, Amplitude* values) {
    values[0] = phase.sampled(wave);
    values[1] = std::norm(values[0]);
    return 0.0;
  });
  for (int axis = 0; axis < 3; ++axis) {
    for (Extent apart{}; 2 * apart[axis] <= transform.size()[axis]; ++apart[axis])
      found.alongAxes[axis].push_back(field.data()[transform.rowStart(1, apart[1], apart[2]) + apart[0]]);
  }
  if (found.fraction == 0) return found;
  Samples samples(transform, field.data());
  for (int first = 0; first < kQuartics; first += kAtOnce) {
    transform.filter(field.data(), 0, kAtOnce, [&](const Extent& wave, Amplitude* values) {
      Spacing vector{};
      for (int axis = 0; axis < 3; ++axis) vector[axis] = transform.angle(wave, axis) / spacing[axis];
      Quartics quartics{};
      addQuartics(vector, 1, quartics);
      dropUnsigned(transform, wave, quartics);
      for (int product = 0; product < kAtOnce; ++product)
        values[product] = quartics[first + product] * phase.sampled(wave);
      return 0.0;
    });
    samples.take(field.data(), kAtOnce, 1 + first);
  }
  samples.average(found);
  return found;
}

}  // namespace tomomech
