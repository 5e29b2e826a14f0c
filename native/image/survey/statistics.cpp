#include "image/survey/statistics.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/errors.h"
#include "io/narrow_values.h"

namespace tomomech {
namespace {

constexpr double kExactBins = 65536;
constexpr Index kCoarseBins = 4096;

/// Reads the values of a row that lie inside the mask.
std::span<const double> readInside(const Volume& volume, const RunLengthMask& mask, Index row,
                                   std::vector<double>& values) {
  auto end = values.begin();
  volume.withValues([&](const auto* stored) {
    const auto* const line = stored + row * volume.size()[0];
    for (const Run& run : mask.runs(row)) end = std::copy(line + run.first, line + run.last + 1, end);
  });
  return {values.begin(), end};
}

Statistics measureRange(const Volume& volume, const RunLengthMask& mask) {
  const Extent& size = volume.size();
  double minimum = std::numeric_limits<double>::infinity();
  double maximum = -minimum;
  double sum = 0;
  Index notFinite = 0;
  Index fractional = 0;
#pragma omp parallel reduction(min : minimum) reduction(max : maximum) reduction(+ : sum, notFinite, fractional)
  {
    std::vector<double> values(size[0]);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      double rowSum = 0;
      for (const double value : readInside(volume, mask, row, values)) {
        if (!std::isfinite(value)) {
          ++notFinite;
          continue;
        }
        minimum = std::min(minimum, value);
        maximum = std::max(maximum, value);
        rowSum += value;
        fractional += static_cast<Index>(value != std::floor(value));
      }
      sum += rowSum;
    }
  }
  if (notFinite == mask.voxels()) {
    throw InputError("The scan holds no numbers, only NaN or infinity. Check its type and byte order.");
  }
  return {minimum, maximum, sum / static_cast<double>(mask.voxels() - notFinite), notFinite, fractional == 0, 0, 1, {}};
}

/// From the voxels of each whole number.
Statistics describeCounts(const std::vector<Index>& counts, Index voxels) {
  const auto occurs = [](Index count) { return count > 0; };
  const auto first = std::find_if(counts.begin(), counts.end(), occurs);
  const auto end = std::find_if(counts.rbegin(), counts.rend(), occurs).base();
  Index sum = 0;
  for (Index value = 0; value < std::ssize(counts); ++value) sum += value * counts[value];
  const auto minimum = static_cast<double>(first - counts.begin());
  return {minimum,
          static_cast<double>(end - counts.begin() - 1),
          static_cast<double>(sum) / static_cast<double>(voxels),
          0,
          true,
          minimum,
          1,
          {first, end}};
}

}  // namespace

Statistics measure(const Volume& volume, const RunLengthMask& mask) {
  if (isNarrow(volume) && mask.voxels() == pointCount(volume.size()))
    return describeCounts(countValues(volume), mask.voxels());
  Statistics result = measureRange(volume, mask);
  const double range = result.maximum - result.minimum;
  const bool exact = range == 0 || (result.wholeNumbers && range < kExactBins);
  const Index bins = exact ? static_cast<Index>(range) + 1 : kCoarseBins;
  result.binWidth = exact ? 1 : result.maximum / (kCoarseBins - 1) - result.minimum / (kCoarseBins - 1);
  result.firstEdge = result.minimum;
  result.counts.resize(bins);
  const Extent& size = volume.size();
  const double binsPerUnit = 1 / result.binWidth;
#pragma omp parallel
  {
    std::vector<double> values(size[0]);
    std::vector<Index> counts(bins);
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      for (const double value : readInside(volume, mask, row, values)) {
        if (!std::isfinite(value)) continue;
        const double bin = std::ceil((value - result.firstEdge) * binsPerUnit);
        ++counts[static_cast<Index>(std::min(static_cast<double>(bins - 1), bin))];
      }
    }
#pragma omp critical
    std::transform(counts.begin(), counts.end(), result.counts.begin(), result.counts.begin(), std::plus<>());
  }
  return result;
}

}  // namespace tomomech
