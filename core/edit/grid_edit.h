#pragma once

#include "core/edit/edit.h"

namespace patchkeep {

// Applies assignments to the grid's own parameters, all at once, so that two blocks can swap. Blocks come and go with
// their cells. Returns notices.
Strings editGrid(Patch& patch, const std::vector<Assignment>& assignments);

}  // namespace patchkeep
