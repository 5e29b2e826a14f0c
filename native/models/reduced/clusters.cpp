#include "models/reduced/clusters.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace tomomech {
namespace {

constexpr Index kMostSamples = 30'000;
constexpr int kRounds = 30;
/// Signatures that differ by less than this, squared, differ by the solver's tolerance.
constexpr double kSameSignature = 1e-6;

float squaredGap(const Signature& first, const Signature& second) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t entry = 0; entry < first.size(); ++entry)
    sum += (first[entry] - second[entry]) * (first[entry] - second[entry]);
  return sum;
}

int nearest(const std::vector<Signature>& centres, const Signature& signature) {
  const auto gap = [&](const Signature& centre) { return squaredGap(centre, signature); };
  int best = 0;
  float least = gap(centres[0]);
  for (int number = 1; number < std::ssize(centres); ++number) {
    const float found = gap(centres[number]);
    if (found < least) best = number;
    least = std::min(least, found);
  }
  return best;
}

/// Each centre is drawn by its squared distance from the earlier ones (Arthur and Vassilvitskii 2007).
std::vector<Signature> seed(const std::vector<Signature>& samples, int count) {
  std::vector<Signature> centres{samples[0]};
  std::vector<double> gaps(samples.size(), std::numeric_limits<double>::infinity());
  std::vector<double> sums(samples.size());
  while (std::ssize(centres) < count) {
    for (std::size_t sample = 0; sample < samples.size(); ++sample)
      gaps[sample] = std::min<double>(gaps[sample], squaredGap(samples[sample], centres.back()));
    if (std::ranges::max(gaps) < kSameSignature) break;
    std::partial_sum(gaps.begin(), gaps.end(), sums.begin());
    centres.push_back(
        samples[std::ranges::upper_bound(sums, scattered(std::ssize(centres)) * sums.back()) - sums.begin()]);
  }
  return centres;
}

void moveToMeans(const std::vector<Signature>& samples, std::vector<Signature>& centres) {
  std::vector<Signature> means(centres.size());
  std::vector<float> counts(centres.size());
  for (const Signature& sample : samples) {
    const int own = nearest(centres, sample);
    const float share = 1 / ++counts[own];
    for (std::size_t entry = 0; entry < sample.size(); ++entry)
      means[own][entry] += share * (sample[entry] - means[own][entry]);
  }
  for (std::size_t number = 0; number < centres.size(); ++number) {
    if (counts[number] > 0) centres[number] = means[number];
  }
}

}  // namespace

void cluster(const std::vector<Signature>& signatures, const std::vector<Index>& members, int count,
             std::vector<int>& parts) {
  if (members.empty()) return;
  const Index total = std::ssize(members);
  std::vector<Signature> samples(std::min(total, kMostSamples));
  for (Index sample = 0; sample < std::ssize(samples); ++sample) {
    const auto drawn = static_cast<Index>(scattered(sample) * static_cast<double>(total));
    samples[sample] = signatures[members[total <= kMostSamples ? sample : drawn]];
  }
  std::vector<Signature> centres = seed(samples, count);
  for (int round = 0; round < kRounds; ++round) moveToMeans(samples, centres);
#pragma omp parallel for
  for (Index member = 0; member < total; ++member)
    parts[members[member]] = nearest(centres, signatures[members[member]]);
}

}  // namespace tomomech
