#pragma once
#include <vector>

#include "image/masks/run_length_mask.h"

namespace tomomech {

/// Over the finite values of a volume, inside a mask.
struct Statistics {
  double minimum, maximum, mean;
  Index notFinite;
  bool wholeNumbers;
  /// Bin i holds the values above `firstEdge` + (i − 1) `binWidth`, up to and with `firstEdge` + i `binWidth`, so that
  /// every edge is a threshold whose fractions are exact. Whole numbers of a 16-bit range get a bin each.
  double firstEdge, binWidth;
  std::vector<Index> counts;
};

Statistics measure(const Volume& volume, const RunLengthMask& mask);

}  // namespace tomomech
