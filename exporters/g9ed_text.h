#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// The text that G9ED pastes from the clipboard, a "G9EDpatch { ... }" for each patch.
Bytes writeG9edText(std::span<const Item> items, Strings& warnings);

}  // namespace patchkeep
