#pragma once

#include "core/patch/block.h"

namespace patchkeep {

// Sets the block's model or type. A parameter keeps its shown value if the new type has its key and allows that value,
// and else gets its default. Returns the keys of those that got theirs.
Strings retype(Block& block, Raw type);

}  // namespace patchkeep
