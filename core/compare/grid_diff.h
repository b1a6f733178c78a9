#pragma once

#include "core/compare/diff.h"

namespace patchkeep {

// Blocks that moved, shunts and cables, between two patches that have a grid. A cable that came or went with one of
// its ends is no entry of its own, and nor is a shunt that gave way to a block.
std::vector<Difference> diffGrids(const Patch& before, const Patch& after);

}  // namespace patchkeep
