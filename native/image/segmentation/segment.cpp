#include "image/segmentation/segment.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/errors.h"
#include "io/narrow_values.h"

namespace tomomech {

std::vector<double> storedLabels(const Volume& volume) {
  constexpr std::size_t kMostLabels = 65535;  // One index of sixteen bits is kept for empty space.
  const Extent& size = volume.size();
  std::set<double> labels;
  if (isNarrow(volume)) {
    const std::vector<Index> counts = countValues(volume);
    for (Index value = 0; value < std::ssize(counts); ++value) {
      if (counts[value] > 0) labels.insert(static_cast<double>(value));
    }
    // Too many are refused below.
    if (labels.size() <= kMostLabels) return {labels.begin(), labels.end()};
  }
  std::vector<double> values(size[0]);
  double previous = NAN;
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    volume.readRow(row, values);
    for (const double value : values) {
      if (value == previous) continue;
      previous = value;
      if (!std::isfinite(value) || value != std::floor(value)) {
        throw InputError("The scan holds the value " + std::to_string(value) +
                         ", so it is not a label image. Segment it by otsu or by threshold.");
      }
      labels.insert(value);
    }
    if (labels.size() > kMostLabels) {
      throw InputError(
          "The scan holds more than 65535 values, too many for labels. Segment it by otsu or by threshold.");
    }
  }
  return {labels.begin(), labels.end()};
}

std::vector<Index> classify(const Volume& volume, const std::vector<double>& thresholds, const std::string& output) {
  const Extent& size = volume.size();
  std::vector<Index> totals(thresholds.size() + 1);
  Volume classes = Volume::createIndexed(output, size, totals.size());
  if (isNarrow(volume)) {
    std::vector<int> classOfValue;
    for (const Index count : countValues(volume)) {
      const auto value = static_cast<double>(classOfValue.size());
      classOfValue.push_back(static_cast<int>(std::ranges::lower_bound(thresholds, value) - thresholds.begin()));
      totals[classOfValue.back()] += count;
    }
    translate(volume, classOfValue, classes);
    return totals;
  }
#pragma omp parallel
  {
    std::vector<double> values(size[0]);
    std::vector<Index> counts(totals.size());
#pragma omp for
    for (Index row = 0; row < size[1] * size[2]; ++row) {
      volume.readRow(row, values);
      for (Index x = 0; x < size[0]; ++x) {
        const double value = values[x];
        // Counting has no branch for noise to defeat, and wins while the list is short.
        const auto below = [value](double threshold) { return threshold < value; };
        const Index index = thresholds.size() <= 8 ? std::count_if(thresholds.begin(), thresholds.end(), below)
                                                   : std::partition_point(thresholds.begin(), thresholds.end(), below) -
                                                         thresholds.begin();
        classes.setIndex(row * size[0] + x, static_cast<int>(index));
        ++counts[index];
      }
    }
#pragma omp critical
    std::transform(counts.begin(), counts.end(), totals.begin(), totals.begin(), std::plus<>());
  }
  return totals;
}

}  // namespace tomomech
