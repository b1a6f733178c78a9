#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// Axe-Edit's XML list of one preset's values, for either generation of the Axe-Fx.
Bytes writeAxeEditXml(std::span<const Item> items, Strings& warnings);

}  // namespace patchkeep
