#pragma once
#include <functional>

#include "parallel/slab.h"

namespace tomomech {

/// The bytes across a block of z-lines.
constexpr Index kBlockBytes = 256;

/// A nodal field of any precision. Its lengths are those of one component, in bytes.
struct FieldBytes {
  std::byte* values;
  int components;
  Index planeBytes, blockBytes;
};

/// `filterBlocks` where the z-lines run through several ranks. It returns this rank's share of the sum, and `work` gets
/// its offset in bytes.
///
/// The blocks are dealt out in rounds, each of which goes there and back before the next. So a rank needs room for an
/// eighth of its field, where a whole transposition would take a second field.
double filterSharedBlocks(const Slab& slab, const FieldBytes& field, const std::function<std::byte*()>& scratch,
                          const std::function<double(Index, std::byte*)>& work);

}  // namespace tomomech
