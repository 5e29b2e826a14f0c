#pragma once
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "core/extent.h"

namespace tomomech {

/// Numbers that spread evenly between 0 and 1, in place of random ones.
inline double scattered(Index number) { return std::fmod(static_cast<double>(number) * std::numbers::phi, 1.0); }

/// A cell's deviatoric strain under each of the six unit mean strains, padded to whole vectors.
using Signature = std::array<float, 32>;

/// Sorts the `members` into at most `count` clusters of like signatures, by k-means (Liu, Bessa and Liu 2016), and
/// writes each one's cluster into `parts`. The same input always gives the same clusters.
void cluster(const std::vector<Signature>& signatures, const std::vector<Index>& members, int count,
             std::vector<int>& parts);

}  // namespace tomomech
