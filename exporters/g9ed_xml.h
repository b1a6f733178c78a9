#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// A G9ED set (.xex) of 100 slots. A patch without a slot of its own takes the first free one.
Bytes writeG9edXml(std::span<const Item> items, Strings& warnings);

}  // namespace patchkeep
